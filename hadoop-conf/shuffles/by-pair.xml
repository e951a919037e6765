<?xml version="1.0"?>
<!-- Partitioned and sorted by fields 1 and 2, so that repeats of a pair are adjacent. -->
<configuration>
  <property><name>stream.num.map.output.key.fields</name><value>2</value></property>
  <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,2</value></property>
  <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
</configuration>
