<?xml version="1.0"?>
<!-- What the strict test cluster adds. One property a line. -->
<configuration>
  <!-- Keys for encryption zones, with no key server. -->
  <property><name>hadoop.security.key.provider.path</name><value>jceks://file@STATE@/keys.jceks</value></property>
  <!-- The local S3 server. With a fixed endpoint, region and keys, the client asks nobody else for them. -->
  <property><name>fs.s3a.endpoint</name><value>http://127.0.0.1:9500</value></property>
  <property><name>fs.s3a.endpoint.region</name><value>us-east-1</value></property>
  <property><name>fs.s3a.path.style.access</name><value>true</value></property>
  <property><name>fs.s3a.connection.ssl.enabled</name><value>false</value></property>
  <property><name>fs.s3a.aws.credentials.provider</name><value>org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider</value></property>
  <property><name>fs.s3a.access.key</name><value>test</value></property>
  <property><name>fs.s3a.secret.key</name><value>test</value></property>
</configuration>
