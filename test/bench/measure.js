/** Runs `work`, and gives the CPU time of the whole process, collector threads included, and the time by the clock. */
export async function timed(work) {
  const [cpu, start] = [process.cpuUsage(), performance.now()];
  await work();
  const { user, system } = process.cpuUsage(cpu);
  return { cpu: (user + system) / 1e6, wall: (performance.now() - start) / 1e3 };
}

/** Nanoseconds of CPU time for each of the `count` things that `work` does. */
export async function cpuEach(count, work) {
  globalThis.gc();
  return ((await timed(work)).cpu / count) * 1e9;
}

/** The same by the clock, for work that waits for a disk or a server. */
export async function wallEach(count, work) {
  globalThis.gc();
  return ((await timed(work)).wall / count) * 1e9;
}

/** The bytes in use on the heap and in typed arrays. */
export async function memory() {
  for (let i = 0; i < 3; i++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A seeded source of whole numbers below a limit. */
export function dice(seed) {
  const state = Int32Array.of(seed);
  return (limit) => {
    let x = state[0];
    x ^= x << 13;
    x ^= x >>> 17;
    state[0] = x ^= x << 5;
    return (x & 0x3fffffff) % limit;
  };
}
