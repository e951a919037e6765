import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { faultsIn } from "../support/corruptions";
import { useHadoop } from "../support/hadoop";
import { summaryOf } from "../support/summaries";

const hadoop = useHadoop("yarn");

test("verify, explain and report read HDFS", async () => {
  const folder = await hadoop.upload({
    "edges/a.tsv": "2\t10\n7\t8\n",
    "edges/b.tsv.gz": gzipSync("10\t3\n"),
    "labels/part-00000": "2\t2\n10\t2\n",
    "labels/part-00001": "3\t2\n7\t7\n8\t7\n",
    "labels/_summary.json": JSON.stringify(summaryOf()),
    "labels/_SUCCESS": "",
  });
  const [edges, labels] = [`${folder}/edges`, `${folder}/labels`];
  const [right, wrong, chain, report] = await Promise.all([
    hadoop.ccf(["verify", edges, "--labels", labels]),
    hadoop.ccf(["verify", "-", "--labels", labels], { input: "2\t10\n10\t3\n7\t8\n8\t3\n" }),
    hadoop.ccf(["explain", "2", "3", edges]),
    hadoop.ccf(["report", labels, "-o", "-"]),
  ]);
  expect(right.stdout, right.stderr).toBe("ok: the labels are right (5 nodes, 3 edges, 2 components)\n");
  expect([wrong.status, faultsIn(wrong.stdout)]).toEqual([6, ["split"]]);
  expect(chain.stdout, chain.stderr).toMatch(/^2\t10\t.*a\.tsv:1\t.*\n10\t3\t.*b\.tsv\.gz:1\t/);
  expect(report.stdout, report.stderr).toContain("12,345");
});
