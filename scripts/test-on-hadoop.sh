#!/bin/sh
# test-on-hadoop.sh hadoop|yarn [VITEST ARGUMENTS...]: runs the suites of test/hadoop or test/yarn on real Hadoop.
set -eu
cd "$(dirname "$0")/.."
project=${1:?give the suites to run: hadoop or yarn}
shift

WITHOUT_JOBS="test/hadoop/publish.test.ts test/hadoop/store.test.ts"

jar=$(sh scripts/hadoop.sh fetch)
if [ -z "$jar" ]; then
  echo "================================================================================"
  echo "SKIPPED, NOT TESTED: Maven does not serve hadoop-streaming, and no jar was given."
  for suite in test/"$project"/*.test.ts; do
    case " $WITHOUT_JOBS " in *" $suite "*) ;; *) echo "  skipped: $suite" ;; esac
  done
  echo "To run them, set HADOOP_STREAMING_JAR to the jar of a Hadoop 3 installation."
  echo "================================================================================"
  [ "$project" = hadoop ] || exit 0
  set -- $WITHOUT_JOBS
else
  # The suites start some hundred JVMs. Without namespaces it fails, and the suites say what they skip.
  sh scripts/hadoop.sh warm || true
fi

# The first suite that needs local mode or the cluster starts it (test/support/hadoop.ts), and notes it here.
CCF_TEST_CLUSTERS=$(mktemp -d)
export CCF_TEST_CLUSTERS CCF_HADOOP_OWNER=$$ HADOOP_STREAMING_JAR="$jar"
stop_clusters() {
  for started in "$CCF_TEST_CLUSTERS"/*; do
    [ ! -s "$started" ] || CCF_HADOOP_STATE=$(cat "$started") sh scripts/hadoop.sh stop
  done
  rm -rf "$CCF_TEST_CLUSTERS"
}
trap stop_clusters EXIT
trap 'exit 130' INT HUP TERM
node_modules/.bin/vitest run --project "$project" --no-file-parallelism "$@"
