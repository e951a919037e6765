import { expect, test } from "vitest";
import { readLimits } from "../../driver/base/machine";
import { scratch } from "../support/ccf";

const GiB = 2 ** 30;
const limitsOf = (membership, files) =>
  readLimits(
    scratch({
      "proc/self/cgroup": membership,
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`sys/fs/cgroup/${name}`, `${text}\n`])),
    }),
  );

test("cgroup v2: a container's own limits, with a part of a core rounded up", () => {
  expect(limitsOf("0::/\n", { "cpu.max": "150000 100000", "memory.max": GiB })).toEqual({ cores: 2, memory: GiB });
});

test("cgroup v2: the least limit of a service and the slices above it", () => {
  const files = {
    "a.slice/cpu.max": "50000 100000",
    "a.slice/memory.max": 4 * GiB,
    "a.slice/ccf.service/cpu.max": "max 100000",
    "a.slice/ccf.service/memory.max": 2 * GiB,
    "b.slice/memory.max": 1000,
  };
  expect(limitsOf("0::/a.slice/ccf.service\n", files)).toEqual({ cores: 1, memory: 2 * GiB });
});

test("cgroup v1: a group that is mounted at the top under the host's name for it", () => {
  const files = {
    "cpu/cpu.cfs_quota_us": 300000,
    "cpu/cpu.cfs_period_us": 100000,
    "memory/memory.limit_in_bytes": GiB,
  };
  const membership = "5:cpuset:/x\n4:memory:/docker/1f\n3:cpu,cpuacct:/docker/1f\n0::/docker/1f\n";
  expect(limitsOf(membership, files)).toEqual({ cores: 3, memory: GiB });
});

test("no limit, and no control groups at all", () => {
  const none = { cores: Infinity, memory: Infinity };
  expect(limitsOf("3:cpu:/\n", { "cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000 })).toEqual(none);
  expect(limitsOf("0::/\n", { "cpu.max": "max 100000", "memory.max": "max" })).toEqual(none);
  expect(readLimits(scratch())).toEqual(none);
});
