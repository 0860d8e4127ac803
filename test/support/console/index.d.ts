// The one global that the tests' programs use. Without it they would need the DOM's types, and parsing those
// takes a quarter of a small build's time.
interface Console {
  log(...data: any[]): void;
}
// eslint-disable-next-line no-var -- Only a `var` merges with the DOM's and Node's declarations.
declare var console: Console;
