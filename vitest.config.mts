import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// No test uses TLS, and loading certificates doubles the start-up time of each Node process.
delete process.env.NODE_EXTRA_CA_CERTS;
// With a fixed threshold, glibc maps the tables of tasks that run within a test, rather than clearing them.
process.env.MALLOC_MMAP_THRESHOLD_ = "131072";

const MINUTE = 60_000;
const slow = { testTimeout: 20 * MINUTE, hookTimeout: 10 * MINUTE };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "local",
          include: ["test/**/*.test.ts"],
          exclude: ["test/hadoop/**", "test/yarn/**", "test/package/**", "test/browser/**", "test/interop/**"],
          testTimeout: 5 * MINUTE,
          // Vitest would leave one core idle.
          maxWorkers: availableParallelism(),
        },
      },
      { test: { name: "hadoop", include: ["test/hadoop/**/*.test.ts"], ...slow } },
      { test: { name: "yarn", include: ["test/yarn/**/*.test.ts"], ...slow } },
      { test: { name: "package", include: ["test/package/**/*.test.ts"], ...slow } },
      { test: { name: "browser", include: ["test/browser/**/*.test.ts"], testTimeout: 5 * MINUTE } },
      {
        test: {
          name: "interop",
          include: ["test/interop/**/*.test.ts"],
          testTimeout: 5 * MINUTE,
          maxWorkers: availableParallelism(),
        },
      },
    ],
  },
});
