# Shared by the test cluster's scripts, which set `here` to this folder first.
version=${CCF_HADOOP_VERSION:-$(sed -n 's|.*<hadoop.version>\(.*\)</hadoop.version>.*|\1|p' "$here/pom.xml")}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ccf-streaming
jars=$cache/hadoop-$version
archive=$jars.jsa
s3_jars=$jars-s3
moto=$cache/moto

# For every JVM, Java 8's too; and for those that do little work, which start sooner this way.
java_flags="-XX:+IgnoreUnrecognizedVMOptions --add-opens=java.base/java.lang=ALL-UNNAMED -XX:+UseSerialGC -XX:-UsePerfData"
brief_flags="-XX:TieredStopAtLevel=1"

say() { echo "hadoop.sh: $*" >&2; }
die() { say "$@"; exit 1; }
