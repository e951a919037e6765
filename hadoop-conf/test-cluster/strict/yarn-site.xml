<?xml version="1.0"?>
<!-- What the strict test cluster adds. One property a line. -->
<configuration>
  <!-- A master and a task, or two tasks, so that a job spreads over the nodes. -->
  <property><name>yarn.nodemanager.resource.memory-mb</name><value>4608</value></property>
  <!-- As stock Hadoop 2.10 and 3.1 have it: 2.1 times the container. -->
  <property><name>yarn.nodemanager.vmem-check-enabled</name><value>true</value></property>
  <!-- Hadoop's start scripts set this, and it bounds the address space that each thread's malloc reserves. -->
  <property><name>yarn.nodemanager.admin-env</name><value>MALLOC_ARENA_MAX=4</value></property>
  <!-- A dead node is given up in seconds, not minutes. -->
  <property><name>yarn.nm.liveness-monitor.expiry-interval-ms</name><value>20000</value></property>
  <property><name>yarn.client.nodemanager-connect.max-wait-ms</name><value>2000</value></property>
  <property><name>yarn.client.nodemanager-connect.retry-interval-ms</name><value>1000</value></property>
  <!-- All nodes have one host name. -->
  <property><name>yarn.resourcemanager.am-scheduling.node-blacklisting-enabled</name><value>false</value></property>
</configuration>
