<?xml version="1.0"?>
<!-- What a shared cluster usually wants of a large run. The values are examples.
     By hand:      hadoop jar "$HADOOP_STREAMING_JAR" -conf cluster-example.xml ...
     With ccf run: give each as -D name=value, or put them in the mapred-site.xml of your HADOOP_CONF_DIR. -->
<configuration>
  <!-- Where the job may run, and how much of the queue it takes at once. -->
  <property><name>mapreduce.job.queuename</name><value>default</value></property>
  <property><name>mapreduce.job.running.map.limit</name><value>400</value></property>
  <!-- Reducers that start early hold containers which the mappers could use. -->
  <property><name>mapreduce.job.reduce.slowstart.completedmaps</name><value>0.95</value></property>
  <!-- Less traffic in the shuffle, for some CPU. -->
  <property><name>mapreduce.map.output.compress</name><value>true</value></property>
  <property><name>mapreduce.map.output.compress.codec</name><value>org.apache.hadoop.io.compress.SnappyCodec</value></property>
  <!-- A second attempt cannot speed up a reducer that is slow because it has a giant component. -->
  <property><name>mapreduce.reduce.speculative</name><value>false</value></property>
  <!-- A master that tracks tens of thousands of tasks. -->
  <property><name>yarn.app.mapreduce.am.resource.mb</name><value>4096</value></property>
  <property><name>yarn.app.mapreduce.am.command-opts</name><value>-Xmx3g -XX:+IgnoreUnrecognizedVMOptions --add-opens=java.base/java.lang=ALL-UNNAMED</value></property>
</configuration>
