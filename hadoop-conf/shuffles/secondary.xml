<?xml version="1.0"?>
<!-- Secondary sort: partitioned by field 1, sorted by fields 1 and 2.
     Mappers write IDs so that byte order is ID order. Keep the default comparator: the numeric one breaks grouping. -->
<configuration>
  <property><name>stream.num.map.output.key.fields</name><value>2</value></property>
  <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
  <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
</configuration>
