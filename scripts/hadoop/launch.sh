#!/bin/sh
# launch.sh STATE TOOL ARGS...: the hadoop, mapred and yarn commands of the test set-up in the folder STATE.
set -eu
state=$1 tool=$2 command=${3:-}
. "$state/launch.env"
[ $# -ge 3 ] || { echo "usage: $tool COMMAND [ARGS...]" >&2; exit 2; }
shift 3

case "$tool $command" in
  "hadoop jar" | "yarn jar") class=util.RunJar ;;
  "hadoop fs") class=fs.FsShell ;;
  "hadoop version") class=util.VersionInfo ;;
  "hadoop org.apache.hadoop."*) class=${command#org.apache.hadoop.} ;;
  "mapred job") class=mapred.JobClient ;;
  "mapred streaming") class=util.RunJar && set -- "$HADOOP_STREAMING_JAR" "$@" ;;
  "yarn logs") class=yarn.client.cli.LogsCLI ;;
  "yarn node") class=yarn.client.cli.NodeCLI ;;
  "yarn application" | "yarn app") class=yarn.client.cli.ApplicationCLI && set -- application "$@" ;;
  *) echo "$tool $command is not part of the test cluster" >&2; exit 2 ;;
esac

# As in Hadoop's own scripts, a site's hadoop-env.sh has the last word on the variables.
conf=${HADOOP_CONF_DIR:-$state/conf}
[ ! -f "$conf/hadoop-env.sh" ] || . "$conf/hadoop-env.sh"
set -f
set -- "$JAVA_HOME/bin/java" $java_flags ${HADOOP_OPTS:-} ${HADOOP_CLIENT_OPTS:-} \
  -Dhadoop.root.logger="${HADOOP_ROOT_LOGGER:-INFO,console}" -cp "$jars/*:$conf${HADOOP_CLASSPATH:+:$HADOOP_CLASSPATH}" "org.apache.hadoop.$class" "$@"
if [ -f "$state/namespace" ]; then
  read -r holder <"$state/namespace"
  # A task in local mode that calls `hadoop` is inside already, and cannot enter again.
  [ "$(readlink /proc/self/ns/net)" = "$(readlink "/proc/$holder/ns/net")" ] ||
    set -- "$nsenter" --target "$holder" --user --net --uts --preserve-credentials "$@"
fi
exec "$@"
