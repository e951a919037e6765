import { defineConfig } from "vitest/config";

const MINUTE = 60_000;
const onHadoop = { testTimeout: 20 * MINUTE, hookTimeout: 10 * MINUTE };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "local",
          include: ["test/**/*.test.ts"],
          exclude: ["test/hadoop/**", "test/yarn/**", "test/package/**", "test/browser/**"],
          testTimeout: 5 * MINUTE,
        },
      },
      { test: { name: "hadoop", include: ["test/hadoop/**/*.test.ts"], ...onHadoop } },
      { test: { name: "yarn", include: ["test/yarn/**/*.test.ts"], ...onHadoop } },
    ],
  },
});
