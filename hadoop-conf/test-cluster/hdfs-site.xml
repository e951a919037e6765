<?xml version="1.0"?>
<!-- The test cluster. scripts/hadoop.sh fills in the @NAMES@. -->
<configuration>
  <property><name>dfs.replication</name><value>1</value></property>
  <!-- Every default address is 0.0.0.0, with no authentication. -->
  <property><name>dfs.namenode.http-address</name><value>localhost:9870</value></property>
  <property><name>dfs.datanode.address</name><value>localhost:9866</value></property>
  <property><name>dfs.datanode.ipc.address</name><value>localhost:9867</value></property>
  <property><name>dfs.datanode.http.address</name><value>localhost:9864</value></property>
  <property><name>dfs.datanode.hostname</name><value>localhost</value></property>
  <!-- Tests make files of several blocks, and many small ones. -->
  <property><name>dfs.namenode.fs-limits.min-block-size</name><value>1024</value></property>
  <property><name>dfs.client.block.write.locateFollowingBlock.initial.delay.ms</name><value>20</value></property>
  <property><name>dfs.client.block.write.locateFollowingBlock.retries</name><value>12</value></property>
</configuration>
