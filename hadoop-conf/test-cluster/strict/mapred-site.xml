<?xml version="1.0"?>
<!-- What the strict test cluster adds. One property a line. -->
<configuration>
  <property><name>mapreduce.map.speculative</name><value>true</value></property>
  <property><name>mapreduce.reduce.speculative</name><value>true</value></property>
  <!-- All nodes have one host name. -->
  <property><name>yarn.app.mapreduce.am.job.node-blacklisting.enable</name><value>false</value></property>
</configuration>
