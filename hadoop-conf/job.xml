<?xml version="1.0"?>
<!-- For every job: settings that a site may have changed, and that right labels depend on. -->
<configuration>
  <!-- Part files are plain text, and a finished folder says so and holds nothing else. -->
  <property><name>mapreduce.output.fileoutputformat.compress</name><value>false</value></property>
  <property><name>mapreduce.fileoutputcommitter.marksuccessfuljobs</name><value>true</value></property>
  <property><name>mapreduce.fileoutputcommitter.cleanup.skipped</name><value>false</value></property>
  <!-- A failed task fails the job: no task and no record is passed over. Hadoop would not even count a long line. -->
  <property><name>stream.non.zero.exit.is.failure</name><value>true</value></property>
  <property><name>mapreduce.map.failures.maxpercent</name><value>0</value></property>
  <property><name>mapreduce.reduce.failures.maxpercent</name><value>0</value></property>
  <property><name>mapreduce.map.skip.maxrecords</name><value>0</value></property>
  <property><name>mapreduce.reduce.skip.maxgroups</name><value>0</value></property>
  <property><name>mapreduce.job.skiprecords</name><value>false</value></property>
  <property><name>mapreduce.input.linerecordreader.line.maxlength</name><value>2147483647</value></property>
  <!-- Tasks read and write lines of text, and report counters in the usual way. -->
  <property><name>mapred.mapper.new-api</name><value>false</value></property>
  <property><name>mapred.reducer.new-api</name><value>false</value></property>
  <property><name>stream.map.input</name><value>text</value></property>
  <property><name>stream.map.output</name><value>text</value></property>
  <property><name>stream.reduce.input</name><value>text</value></property>
  <property><name>stream.reduce.output</name><value>text</value></property>
  <property><name>stream.stderr.reporter.prefix</name><value>reporter:</value></property>
  <!-- Wherever Hadoop cuts a line or joins one, it does so at a TAB. -->
  <property><name>stream.map.input.field.separator</name><value>&#9;</value></property>
  <property><name>stream.map.output.field.separator</name><value>&#9;</value></property>
  <property><name>stream.reduce.input.field.separator</name><value>&#9;</value></property>
  <property><name>stream.reduce.output.field.separator</name><value>&#9;</value></property>
  <property><name>mapreduce.map.output.key.field.separator</name><value>&#9;</value></property>
  <property><name>mapreduce.output.textoutputformat.separator</name><value>&#9;</value></property>
  <!-- One key field, and keys in byte order, unless a shuffle says otherwise. -->
  <property><name>stream.num.map.output.key.fields</name><value>1</value></property>
  <property><name>stream.num.reduce.output.key.fields</name><value>1</value></property>
  <property><name>mapreduce.job.output.key.comparator.class</name><value>org.apache.hadoop.io.Text$Comparator</value></property>
  <property><name>mapreduce.job.output.group.comparator.class</name><value>org.apache.hadoop.io.Text$Comparator</value></property>
  <!-- Mappers read lines without their byte offsets, which look like IDs. -->
  <property><name>stream.map.input.ignoreKey</name><value>true</value></property>
  <!-- Every setting becomes a variable of the task, and a long list of inputs would keep it from starting. -->
  <property><name>stream.jobconf.truncate.limit</name><value>20000</value></property>
  <!-- Shipped files hold IDs and the key of new entities, and every user can read YARN's shared cache. -->
  <property><name>mapreduce.job.sharedcache.mode</name><value>disabled</value></property>
</configuration>
