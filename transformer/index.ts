// `rulewright/compiler`: what a tool needs to bring schemas and rulesets into a toolchain of its own.

export type { Diagnostic, Fix, Related, Severity } from "../ruleset-lang/diagnostics/diagnostic.js";
export type { SourceText, Span } from "../ruleset-lang/text/source.js";
export { translate } from "./translate.js";
export type { Mapping, ReadSchema, Translation } from "./codegen/translation.js";
