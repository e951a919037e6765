<?xml version="1.0"?>
<!-- Partitioned and sorted by field 1. The order of a node's values is open. -->
<configuration>
  <property><name>stream.num.map.output.key.fields</name><value>1</value></property>
  <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
  <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
</configuration>
