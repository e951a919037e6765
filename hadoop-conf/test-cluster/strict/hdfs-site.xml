<?xml version="1.0"?>
<!-- What the strict test cluster adds. One property a line. -->
<configuration>
  <property><name>dfs.namenode.acls.enabled</name><value>true</value></property>
</configuration>
