<?xml version="1.0"?>
<!-- The test cluster. scripts/hadoop.sh fills in the @NAMES@. -->
<configuration>
  <property><name>mapreduce.framework.name</name><value>yarn</value></property>
  <property><name>mapreduce.application.classpath</name><value>@JARS@,@STATE@/conf</value></property>
  <property><name>mapreduce.jobhistory.address</name><value>localhost:10020</value></property>
  <property><name>mapreduce.jobhistory.admin.address</name><value>localhost:10033</value></property>
  <property><name>mapreduce.jobhistory.webapp.address</name><value>localhost:19888</value></property>
  <!-- Short jobs mostly wait for heartbeats and for JVMs to start. -->
  <property><name>yarn.app.mapreduce.am.scheduler.heartbeat.interval-ms</name><value>100</value></property>
  <property><name>mapreduce.client.submit.file.replication</name><value>1</value></property>
  <!-- The archive of classes is used only if the class path starts with its jars. -->
  <property><name>yarn.app.mapreduce.am.admin-command-opts</name><value>@JAVA_FLAGS@ -cp '@JARS@':$CLASSPATH</value></property>
  <property><name>mapreduce.admin.map.child.java.opts</name><value>@JAVA_FLAGS@ -cp '@JARS@':$CLASSPATH</value></property>
  <property><name>mapreduce.admin.reduce.child.java.opts</name><value>@JAVA_FLAGS@ -cp '@JARS@':$CLASSPATH</value></property>
</configuration>
