#!/bin/sh
# daemons.sh STATE: runs HDFS, YARN and the history server for as long as the file STATE/running exists.
set -eu
state=$1
. "$state/launch.env"
export JAVA_HOME LC_ALL=C.UTF-8
cd "$state"

daemon() {
  name=$1 class=$2
  shift 2
  "$JAVA_HOME/bin/java" $java_flags $brief_flags -Xmx512m -Dyarn.log.dir="$state/logs" -cp "$jars/*:$state/conf" \
    "org.apache.hadoop.$class" "$@" >"logs/$name.log" 2>&1 &
  pids="${pids:-} $!"
}

daemon format hdfs.server.namenode.NameNode -format -nonInteractive
wait $pids
pids=
trap 'kill $pids 2>/dev/null; wait' EXIT
daemon namenode hdfs.server.namenode.NameNode
daemon datanode hdfs.server.datanode.DataNode
daemon resourcemanager yarn.server.resourcemanager.ResourceManager
daemon nodemanager yarn.server.nodemanager.NodeManager
daemon historyserver mapreduce.v2.hs.JobHistoryServer

while [ -f running ]; do
  for pid in $pids; do kill -0 "$pid"; done
  sleep 0.3
done
# As the first process of a namespace this one takes all others with it, containers included.
[ $$ -ne 1 ] || trap - EXIT
