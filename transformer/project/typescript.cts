// What `#typescript` resolves to. When an ES module imports TypeScript directly, Node first scans its 9 MB for
// the names that it exports, which doubles the time that loading takes.
import ts = require("typescript");
export = ts;
