export { DECIMAL_DIGITS, scaleOf } from "./decimal.js";
export { constantDefault, type Default, defaultsFor } from "./defaults.js";
export * from "./field-type.js";
export * from "./fields.js";
export { MAX_JSON_DEPTH } from "./json.js";
export { isInteger, isWide, rangeOf } from "./numbers.js";
export { declarationText, defaultText, typeAndOrigin, typeText } from "./spelling.js";
export { typeOf, TYPES } from "./types.js";
