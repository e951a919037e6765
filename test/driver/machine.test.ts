import { expect, test } from "vitest";
import { readCpuQuota } from "../../driver/base/machine";
import { scratch } from "../support/ccf";

const quotaOf = (membership, files) =>
  readCpuQuota(
    scratch({
      "proc/self/cgroup": membership,
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`sys/fs/cgroup/${name}`, `${text}\n`])),
    }),
  );

test("cgroup v2: a container's own quota, with a part of a core rounded up", () => {
  expect(quotaOf("0::/\n", { "cpu.max": "150000 100000" })).toBe(2);
});

test("cgroup v2: the least limit of a service and the slices above it", () => {
  const files = {
    "a.slice/cpu.max": "150000 100000",
    "a.slice/ccf.service/cpu.max": "max 100000",
    "b.slice/cpu.max": "1 100000",
  };
  expect(quotaOf("0::/a.slice/ccf.service\n", files)).toBe(2);
});

test("cgroup v1: a group that is mounted at the top under the host's name for it", () => {
  const files = {
    "cpu/cpu.cfs_quota_us": 300000,
    "cpu/cpu.cfs_period_us": 100000,
  };
  const membership = "5:cpuset:/x\n4:memory:/docker/1f\n3:cpu,cpuacct:/docker/1f\n0::/docker/1f\n";
  expect(quotaOf(membership, files)).toBe(3);
});

test("no limit, and no control groups at all", () => {
  expect(quotaOf("3:cpu:/\n", { "cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000 })).toBe(Infinity);
  expect(quotaOf("0::/\n", { "cpu.max": "max 100000" })).toBe(Infinity);
  expect(readCpuQuota(scratch())).toBe(Infinity);
});
