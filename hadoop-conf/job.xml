<?xml version="1.0"?>
<!-- For every job: settings that a site may have changed, and that right labels depend on. -->
<configuration>
  <!-- Part files are plain text, and a finished folder says so. -->
  <property><name>mapreduce.output.fileoutputformat.compress</name><value>false</value></property>
  <property><name>mapreduce.fileoutputcommitter.marksuccessfuljobs</name><value>true</value></property>
  <!-- A failed task fails the job: no task and no record is passed over. -->
  <property><name>stream.non.zero.exit.is.failure</name><value>true</value></property>
  <property><name>mapreduce.map.failures.maxpercent</name><value>0</value></property>
  <property><name>mapreduce.reduce.failures.maxpercent</name><value>0</value></property>
  <property><name>mapreduce.map.skip.maxrecords</name><value>0</value></property>
  <property><name>mapreduce.reduce.skip.maxgroups</name><value>0</value></property>
  <!-- Mappers read lines without their byte offsets, which look like IDs. -->
  <property><name>stream.map.input.ignoreKey</name><value>true</value></property>
  <!-- Every setting becomes a variable of the task, and a long list of inputs would keep it from starting. -->
  <property><name>stream.jobconf.truncate.limit</name><value>20000</value></property>
</configuration>
