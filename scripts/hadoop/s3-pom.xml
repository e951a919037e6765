<?xml version="1.0" encoding="UTF-8"?>
<!-- The jars of s3a://, kept apart since the AWS SDK is several times the size of Hadoop. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>ccf-streaming</groupId>
  <artifactId>test-cluster-s3</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency><groupId>org.apache.hadoop</groupId><artifactId>hadoop-aws</artifactId><version>${hadoop.version}</version></dependency>
  </dependencies>
</project>
