<?xml version="1.0"?>
<!-- Everything to one reducer, which needs no order. Give -numReduceTasks 1.
     Blocks are few, and sorting them by fields 1 and 2 makes a retried reducer write the same bytes. -->
<configuration>
  <property><name>stream.num.map.output.key.fields</name><value>2</value></property>
  <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
  <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
</configuration>
