// Preloaded with `node -r`, it makes a run start more threads than there are cores, which brings out races.
// TEST_CORES sets another number of cores than 8, and TEST_MEMORY_GIB the memory that the machine seems to have.
const os = require("node:os");

const { TEST_CORES = 8, TEST_MEMORY_GIB } = process.env;
os.availableParallelism = () => Number(TEST_CORES);
if (TEST_MEMORY_GIB) os.totalmem = () => TEST_MEMORY_GIB * 2 ** 30;
