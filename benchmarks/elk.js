// Lays out the ELK graph on standard input, and prints it. It needs `npm install elkjs`, in a folder on NODE_PATH.
const ELK = require("elkjs");

new ELK().layout(JSON.parse(require("fs").readFileSync(0, "utf8"))).then(graph => console.log(JSON.stringify(graph)));
