// A compiler gets this far only when it cannot resolve a schema, and its error then quotes the type below.
// Rulewright's own hosts leave this file out.

declare module "*.ddl" {
  const schema: "This schema is missing, or tsc ran without its plugin. Run 'npx rulewright init', then build with 'npx rulewright build' or 'npx tspc'.";
  export default schema;
}
