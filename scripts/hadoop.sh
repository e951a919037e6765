#!/bin/sh
# Real Apache Hadoop on this machine, from Maven's jars, for tests and for trying things out.
set -eu
here=$(cd "$(dirname "$0")/hadoop" && pwd)
. "$here/common.sh"

USAGE='usage: scripts/hadoop.sh [--no-namespace] ACTION
  local COMMAND...   run a command with Hadoop in local mode
  yarn COMMAND...    start HDFS, YARN and the history server, run a command, and stop them
  strict COMMAND...  the same with three NodeManagers, the virtual-memory check, an encryption key and an S3 server
  start [MODE]       local, yarn or strict, until stopped:  eval "$(scripts/hadoop.sh start)"
  stop               stop what this shell started, and delete its files
  warm               run one job, unless one has run before, so that every JVM starts faster from then on
  fetch [s3]         only fill the cache, and print the path of the streaming jar if there is one
The cluster lives in a network namespace that has only loopback. With --no-namespace it does not, and two of
its services then listen on every interface, with no authentication. CCF_HADOOP_VERSION chooses another Hadoop.'
START_SECONDS=300

# For a shell, in single quotes.
quoted() { printf "'%s'" "$(printf %s "$1" | sed "s/'/'\\\\''/g")"; }

# A private folder with the configuration and the three commands. Nothing is shared between two of them but the jars.
make_state() {
  jar=$(sh "$here/fetch.sh" $([ "$mode" != strict ] || echo s3))
  [ -n "$jar" ] || say "Maven does not serve hadoop-streaming. Set HADOOP_STREAMING_JAR, or put it at $cache/hadoop-streaming.jar"
  : "${JAVA_HOME:=$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')}"
  nsenter=$(command -v nsenter || true)
  state=$(mktemp -d /tmp/ccf-hadoop.XXXXXX)
  mkdir -p "$state/bin" "$state/logs" "$state/conf" "$state/classes"
  if [ -f "$archive" ]; then
    java_flags="$java_flags -XX:SharedArchiveFile=$archive -Xlog:disable"
  else
    java_flags="$java_flags -XX:DumpLoadedClassList=$state/classes/%p"
  fi
  for name in JAVA_HOME mode jars moto java_flags brief_flags nsenter; do
    eval "value=\$$name"
    echo "$name=$(quoted "$value")"
  done >"$state/launch.env"
  for tool in hadoop mapred yarn; do
    printf '#!/bin/sh\nexec /bin/sh %s %s %s "$@"\n' "$(quoted "$here/launch.sh")" "$state" $tool >"$state/bin/$tool"
    chmod +x "$state/bin/$tool"
  done
  cp "$here/../../hadoop-conf/test-cluster/log4j.properties" "$state/conf/"
  property="<property><name>%s</name><value>$state/%s</value></property>"
  printf "<configuration>$property$property</configuration>\n" hadoop.tmp.dir data \
    mapreduce.jobtracker.staging.root.dir staging >"$state/conf/core-site.xml"
}

has_logged() { grep -qs "$2" "$state/logs/$1.log"; }

is_ready() {
  has_logged datanode "Successfully sent block report" && has_logged historyserver "Instantiated HistoryClientService" || return 1
  for log in "$state"/logs/nodemanager-*.log; do grep -qs "Registered with ResourceManager" "$log" || return 1; done
  [ "$mode" != strict ] || has_logged s3 'PUT /bucket .* 200'
}

start_cluster() {
  templates=$here/../../hadoop-conf/test-cluster
  for name in $(cd "$templates" && echo *.xml); do
    # The strict cluster's properties come last, and so win.
    {
      sed '/<\/configuration>/d' "$templates/$name"
      [ "$mode" != strict ] || grep -hs '<property>' "$templates/strict/$name" || true
      echo '</configuration>'
    } | sed -e "s|@STATE@|$state|" -e "s|@JARS@|$jars/*|" -e "s|@JAVA_FLAGS@|$java_flags $brief_flags|" >"$state/conf/$name"
  done
  [ "$mode" != strict ] || ln -s "$s3_jars" "$state/s3-jars"
  # The daemons' web pages are not in these jars, but their folders must exist.
  mkdir -p "$state/conf/webapps/hdfs" "$state/conf/webapps/datanode" "$state/conf/webapps/static"
  touch "$state/running"
  set -- sh "$here/daemons.sh" "$state"
  if $isolated; then
    isolate="unshare --map-root-user --net --uts --pid --fork --kill-child --mount-proc"
    prepare='PATH=$PATH:/usr/sbin:/sbin ip link set lo up && hostname localhost && exec "$@"'
    $isolate sh -c "$prepare" - true || { say "cannot make a network namespace here. Use local mode, or see --help." && exit 3; }
    set -- setsid $isolate sh -c "$prepare" - "$@"
  fi
  "$@" </dev/null >"$state/logs/cluster.log" 2>&1 &
  holder=$!
  echo $holder >"$state/holder"
  ! $isolated || cp "$state/holder" "$state/namespace"
  waited=0
  until is_ready; do
    waited=$((waited + 1))
    is_alive $holder && [ $waited -lt $START_SECONDS ] || die "the cluster did not start: $(tail -n 15 "$state"/logs/*.log)"
    sleep 1
  done
}

# A process that has ended, but that nobody has waited for, has no command line.
is_alive() { ps -ww -o args= -p "$1" | grep -qF "$state"; }

# Every JVM starts in about half the time from an archive of the classes that the first cluster to run a job loaded.
archive_classes() {
  [ ! -f "$archive" ] && grep -qs YarnChild "$state"/classes/* || return 0
  say "archiving Hadoop's classes, once, so that it starts faster from now on"
  . "$state/launch.env"
  cat "$state"/classes/* | awk '/^[a-z]/ && !seen[$1]++ { print $1 }' >"$state/classes.txt"
  "$JAVA_HOME/bin/java" -Xshare:dump -XX:+UseSerialGC -XX:SharedClassListFile="$state/classes.txt" \
    -XX:SharedArchiveFile="$archive.$$" -cp "$jars/*" >/dev/null 2>&1 && mv -f "$archive.$$" "$archive" || rm -f "$archive.$$"
}

stop_cluster() {
  rm -f "$state/running"
  while [ -f "$state/holder" ] && is_alive "$(cat "$state/holder")"; do sleep 0.2; done
  archive_classes
  chmod -R u+w "$state" && rm -rf "$state"
}

# Should the given process be killed outright, the cluster still stops.
stop_after() {
  (while [ -d "$state" ] && kill -0 "$1"; do sleep 1; done; [ ! -d "$state" ] || stop_cluster) </dev/null >/dev/null 2>&1 &
}

print_environment() {
  echo "export CCF_HADOOP_STATE=$state HADOOP_CONF_DIR=$state/conf PATH=$state/bin:\"\$PATH\""
  [ -z "$jar" ] || echo "export HADOOP_STREAMING_JAR=$(quoted "$jar")"
}

set_up() {
  mode=$1
  $isolated || [ "$mode" != strict ] || die "the strict cluster runs only in a network namespace."
  make_state
  trap stop_cluster EXIT
  trap 'exit 130' INT HUP TERM
  [ "$mode" = local ] || start_cluster
}

isolated=true
[ "${1:-}" != --no-namespace ] || { isolated=false && shift; }
action=${1:-}
[ $# -eq 0 ] || shift
case $action in
  fetch) exec sh "$here/fetch.sh" "$@" ;;
  local | yarn | strict)
    set_up "$action"
    eval "$(print_environment)"
    stop_after $$
    "${@:-${SHELL:-sh}}"
    ;;
  warm)
    [ ! -f "$archive" ] || exit 0
    set_up yarn
    stop_after $$
    "$state/bin/hadoop" jar "$jar" -D mapreduce.job.maps=1 -input "file://$state/launch.env" -output /warm \
      -mapper cat -reducer cat >"$state/logs/warm.log" 2>&1 || die "a first job failed: $(tail -n 15 "$state/logs/warm.log")"
    ;;
  start)
    set_up "${1:-yarn}"
    trap - EXIT
    [ -z "${CCF_HADOOP_OWNER:-}" ] || stop_after "$CCF_HADOOP_OWNER"
    print_environment
    ;;
  stop)
    state=${CCF_HADOOP_STATE:-}
    [ -f "$state/launch.env" ] || die "CCF_HADOOP_STATE names no cluster. Stop it from the shell that started it."
    stop_cluster
    ;;
  -h | --help) echo "$USAGE" ;;
  *) echo "$USAGE" >&2 && exit 2 ;;
esac
