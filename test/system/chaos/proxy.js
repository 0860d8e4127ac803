import { once } from "node:events";
import { connect, createServer } from "node:net";

/**
 * Stands between one process and the server of `url`, on loopback. With a `cut`, it breaks the connection at the
 * process's `cut.message`th message: before the server gets it, or with `cut.losesAnswer` when the server answers.
 */
export async function startProxy(url, cut, onCut) {
  const target = new URL(url);
  const [port, host] = [Number(target.port), target.hostname];
  let messages = 0;
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port, host, noDelay: true });
    let isDoomed = false;
    const close = () => [client, upstream].forEach((socket) => socket.destroy());
    const breakOff = () => {
      onCut();
      close();
    };
    client.on("data", (data) => {
      isDoomed ||= ++messages === cut?.message;
      if (isDoomed && !cut.losesAnswer) breakOff();
      else upstream.write(data);
    });
    upstream.on("data", (data) => (isDoomed ? breakOff() : client.write(data)));
    client.on("error", close).on("close", () => upstream.end());
    upstream.on("error", close).on("close", () => client.end());
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  target.port = server.address().port;
  return { url: target.href, close: () => server.close() };
}
