#!/bin/sh
# daemons.sh STATE: runs HDFS, YARN and the history server for as long as the file STATE/running exists.
set -eu
state=$1
. "$state/launch.env"
export JAVA_HOME
# As under systemd or in a container, the daemons and their tasks have no locale.
unset LANG LC_ALL LC_CTYPE
cd "$state"

daemon() {
  name=$1 class=$2
  shift 2
  "$JAVA_HOME/bin/java" $java_flags $brief_flags -Xmx512m -Dyarn.log.dir="$state/logs" -cp "$jars/*:$state/conf" \
    "org.apache.hadoop.$class" "$@" >"logs/$name.log" 2>&1 &
  pids="${pids:-} $!"
}

# Several on one host need their own ports and folders. A test may kill one, by the ID in nodemanager-PORT.pid.
nodemanager() {
  watched=$pids
  daemon nodemanager-$1 yarn.server.nodemanager.NodeManager \
    -D yarn.nodemanager.address=localhost:805$1 -D yarn.nodemanager.localizer.address=localhost:806$1 \
    -D yarn.nodemanager.webapp.address=localhost:807$1 -D mapreduce.shuffle.port=1356$1 \
    -D yarn.nodemanager.local-dirs="$state/data/node-$1" -D yarn.nodemanager.log-dirs="$state/logs/containers-$1"
  echo $! >nodemanager-805$1.pid
  [ "$mode" != strict ] || pids=$watched
}

s3_server() {
  PYTHONPATH=$moto python3 -m moto.server --host 127.0.0.1 --port 9500 >logs/s3.log 2>&1 &
  pids="$pids $!"
  make_bucket='import http.client as h; c = h.HTTPConnection("127.0.0.1", 9500); c.request("PUT", "/bucket"); c.getresponse()'
  until python3 -c "$make_bucket" 2>/dev/null; do kill -0 $! && sleep 0.5 || exit 1; done
}

daemon format hdfs.server.namenode.NameNode -format -nonInteractive
[ "$mode" != strict ] || daemon key crypto.key.KeyShell create test-key
wait $pids
pids=
trap 'kill $pids 2>/dev/null; wait' EXIT
daemon namenode hdfs.server.namenode.NameNode
daemon datanode hdfs.server.datanode.DataNode
daemon resourcemanager yarn.server.resourcemanager.ResourceManager
daemon historyserver mapreduce.v2.hs.JobHistoryServer
nodemanager 1
if [ "$mode" = strict ]; then
  nodemanager 2
  nodemanager 3
  s3_server
fi

while [ -f running ]; do
  for pid in $pids; do kill -0 "$pid"; done
  sleep 0.3
done
# As the first process of a namespace this one takes all others with it, containers included.
[ $$ -ne 1 ] || trap - EXIT
