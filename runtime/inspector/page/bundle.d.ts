// The types of `#inspector-page`, which build.js writes.

export const script: string;
export const style: string;
