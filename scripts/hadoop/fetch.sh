#!/bin/sh
# Fetches Hadoop's jars into the cache, once. Prints the streaming jar's path, or nothing if there is none.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
. "$here/common.sh"

mkdir -p "$cache"
draft=$(mktemp -d "$cache/draft.XXXXXX")
trap 'rm -rf "$draft"' EXIT
maven() { mvn --batch-mode --quiet "$@" >"$draft/maven.log" 2>&1; }

if [ ! -d "$jars" ]; then
  command -v java >/dev/null && command -v mvn >/dev/null || die "the test cluster needs Java 17 and Maven."
  say "fetching Hadoop $version (about 100 MB) into $cache"
  maven -f "$here/pom.xml" dependency:copy-dependencies -DincludeScope=runtime \
    -DoutputDirectory="$draft/hadoop-$version" || die "Maven failed: $(tail -n 20 "$draft/maven.log")"
  # By rename, so that the cache is whole or absent. Another run may have come first.
  mv "$draft/hadoop-$version" "$cache/" 2>/dev/null || [ -d "$jars" ]
fi

jar=${HADOOP_STREAMING_JAR:-$cache/hadoop-streaming.jar}
if [ ! -f "$jar" ]; then
  [ -z "${HADOOP_STREAMING_JAR:-}" ] || die "HADOOP_STREAMING_JAR names no file: $jar"
  maven -f "$here/pom.xml" dependency:copy -Dartifact="org.apache.hadoop:hadoop-streaming:$version" \
    -DoutputDirectory="$draft" || exit 0
  mv "$draft/hadoop-streaming-$version.jar" "$jar"
fi
echo "$(cd "$(dirname "$jar")" && pwd)/$(basename "$jar")"
