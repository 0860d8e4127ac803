// Runs one contender, in a process of its own.
const [suite, name] = process.argv.slice(2);
const { contenders } = (await import(`./suites/${suite}.js`)).default;
process.stdout.write(JSON.stringify(await contenders[name]()), () => process.exit());
