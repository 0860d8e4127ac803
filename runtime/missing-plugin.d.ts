// A compiler gets this far only when it cannot resolve a schema, and its error then quotes the type below.
// Rulewright's own hosts leave this file out.

declare module "*.ddl" {
  const schema: {
    help: "Either this file is missing, or Rulewright's plugin is. Run 'npx rulewright init', then 'npx rulewright build' or 'npx tspc' in place of tsc.";
  };
  export default schema;
}
