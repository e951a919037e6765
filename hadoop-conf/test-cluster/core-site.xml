<?xml version="1.0"?>
<!-- The test cluster. scripts/hadoop.sh fills in the @NAMES@. -->
<configuration>
  <property><name>fs.defaultFS</name><value>hdfs://localhost:9000</value></property>
  <property><name>hadoop.tmp.dir</name><value>@STATE@/data</value></property>
  <property><name>ipc.client.connect.retry.interval</name><value>200</value></property>
  <property><name>ipc.client.connect.max.retries</name><value>50</value></property>
</configuration>
