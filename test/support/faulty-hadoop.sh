#!/bin/sh
# Stands in front of the real `hadoop`, lists the `fs` calls in $FAULTS/calls, and spoils number $FAULT_AT by $FAULT:
#   fail   it fails, and does nothing        late   it does its work, and then fails
#   down   it and all later calls fail       stop   it does its work, and the driver gets SIGTERM
#   half   it moves a folder's part files alone, and fails, as a rename on an object store can
[ "$1" = fs ] || exec "$REAL_HADOOP" "$@"
shift
number=1
until mkdir "$FAULTS/$number" 2>/dev/null; do number=$((number + 1)); done
call=$FAULTS/$number
echo "$number $*" >>"$FAULTS/calls"

# By ResidentShell.java, if one listens.
fs() {
  [ -n "${RESIDENT_SHELL:-}" ] || { "$REAL_HADOOP" fs "$@"; return; }
  printf '%s\0' "$@" >"$call/args"
  cat >"$call/in"
  [ -p "$call/done" ] || mkfifo "$call/done"
  { echo "$call" >"$RESIDENT_SHELL" && read -r code; } <>"$call/done"
  cat "$call/out"
  cat "$call/err" >&2
  return "$code"
}

if [ "$number" -eq "$FAULT_AT" ]; then
  case $FAULT in
    late) fs "$@" ;;
    stop) fs "$@"; kill $PPID; exec sleep 1 ;;
    half) fs -mkdir "$3" && fs -mv "$2/part-*" "$3" ;;
  esac
elif [ "$FAULT" != down ] || [ "$number" -lt "$FAULT_AT" ]; then
  fs "$@"
  exit
fi
echo "fs: the test broke this call" >&2
exit 1
