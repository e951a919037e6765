<?xml version="1.0"?>
<!-- Partitioned by field 1, sorted by fields 1 to 3. -->
<configuration>
  <property><name>stream.num.map.output.key.fields</name><value>3</value></property>
  <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
  <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
</configuration>
