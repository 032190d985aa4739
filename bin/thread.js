// Where a worker thread begins. Its argument names a chunk in dist/.
require("./chunks.js").load(process.argv[2]);
