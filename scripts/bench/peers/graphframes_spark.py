"""graphframes_spark.py EDGES LABELS ALGORITHM JARS: GraphFrames in one local JVM, on integer IDs. LABELS is a folder."""

import os
import sys

from graphframes import GraphFrame
from pyspark.sql import SparkSession
from pyspark.sql.functions import array, explode

source, target, algorithm, jars = sys.argv[1:]
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ["SPARK_HOME"] = os.path.dirname(sys.modules["pyspark"].__file__)
half_of_memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 2
settings = {
    "spark.master": "local[*]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.driver.extraClassPath": os.path.join(jars, "*"),
    "spark.driver.extraJavaOptions": "-XX:+UseParallelGC",
    "spark.driver.memory": f"{half_of_memory >> 20}m",
    "spark.local.dir": os.getcwd(),
    "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
    # The default of 200 partitions, and compression, suit a cluster.
    "spark.sql.shuffle.partitions": os.cpu_count(),
    "spark.shuffle.compress": "false",
    "spark.sql.inMemoryColumnarStorage.compressed": "false",
}
spark = SparkSession.builder.config(map=settings).getOrCreate()
spark.sparkContext.setLogLevel("ERROR")

edges = spark.read.csv(source, sep="\t", schema="src LONG, dst LONG").cache()
nodes = edges.select(explode(array("src", "dst")).alias("id")).distinct().cache()
labels = GraphFrame(nodes, edges).connectedComponents(
    algorithm=algorithm, broadcastThreshold=-1, use_local_checkpoints=True, max_iter=2**31 - 2
)
labels.select("id", "component").write.csv(target, sep="\t")
spark.stop()
