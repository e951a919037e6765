<?xml version="1.0"?>
<!-- Everything to one reducer, in any order. Give -numReduceTasks 1. -->
<configuration>
  <property><name>stream.num.map.output.key.fields</name><value>1</value></property>
  <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
  <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
  <!-- This comparator finds all keys equal, which makes the sort one pass. -->
  <property><name>mapreduce.job.output.key.comparator.class</name><value>org.apache.hadoop.io.NullWritable$Comparator</value></property>
  <!-- Grouping must still tell keys apart, or every value would reach the reducer under the first key. -->
  <property><name>mapreduce.job.output.group.comparator.class</name><value>org.apache.hadoop.io.Text$Comparator</value></property>
</configuration>
