// Preloaded with `node -r`, it makes a run start more threads than there are cores, which brings out races.
require("node:os").availableParallelism = () => 8;
