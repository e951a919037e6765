#!/bin/sh
# fetch.sh [s3]: fetches Hadoop's jars into the cache, once, and with `s3` also S3's jars and a server for it.
# Prints the streaming jar's path, or nothing if there is none.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
. "$here/common.sh"

mkdir -p "$cache"
draft=$(mktemp -d "$cache/draft.XXXXXX")
trap 'rm -rf "$draft"' EXIT
maven() { mvn --batch-mode --quiet -Dhadoop.version="$version" "$@" >"$draft/maven.log" 2>&1; }

# fetch_jars POM FOLDER WHAT
fetch_jars() {
  [ ! -d "$2" ] || return 0
  command -v java >/dev/null && command -v mvn >/dev/null || die "the test cluster needs Java 17 and Maven."
  say "fetching $3 into $cache"
  maven -f "$here/$1" dependency:copy-dependencies -DincludeScope=runtime \
    -DoutputDirectory="$draft/$(basename "$2")" || die "Maven failed: $(tail -n 20 "$draft/maven.log")"
  # By rename, so that the cache is whole or absent. Another run may have come first.
  mv "$draft/$(basename "$2")" "$cache/" 2>/dev/null || [ -d "$2" ]
}

fetch_jars pom.xml "$jars" "Hadoop $version (about 100 MB)"
if [ "${1:-}" = s3 ]; then
  fetch_jars s3-pom.xml "$s3_jars" "the S3 connector of Hadoop $version (up to 700 MB)"
  if [ ! -d "$moto" ]; then
    say "fetching the S3 server moto into $cache"
    python3 -m pip install --quiet --target "$draft/moto" 'moto[s3]==5.*' flask flask-cors >"$draft/pip.log" 2>&1 ||
      die "the S3 server needs Python 3 with pip: $(tail -n 20 "$draft/pip.log")"
    mv "$draft/moto" "$cache/" 2>/dev/null || [ -d "$moto" ]
  fi
fi

jar=${HADOOP_STREAMING_JAR:-$cache/hadoop-streaming.jar}
if [ ! -f "$jar" ]; then
  [ -z "${HADOOP_STREAMING_JAR:-}" ] || die "HADOOP_STREAMING_JAR names no file: $jar"
  maven -f "$here/pom.xml" dependency:copy -Dartifact="org.apache.hadoop:hadoop-streaming:$version" \
    -DoutputDirectory="$draft" || exit 0
  mv "$draft/hadoop-streaming-$version.jar" "$jar"
fi
echo "$(cd "$(dirname "$jar")" && pwd)/$(basename "$jar")"
