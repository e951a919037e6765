import java.io.*;
import java.nio.file.*;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.util.ToolRunner;

/**
 * Hadoop's own `hadoop fs`, in one JVM for the thousands of calls that test/support/faults.ts makes. Each line of the
 * FIFO names a call's folder, which holds `args` and `in`, and gets `out`, `err` and, in the FIFO `done`, the exit code.
 */
public class ResidentShell {
  public static void main(String[] fifo) throws Exception {
    Configuration site = new Configuration();
    site.size();
    BufferedReader calls = new BufferedReader(new FileReader(new RandomAccessFile(fifo[0], "rw").getFD()));
    System.out.println("ready");
    for (String folder; (folder = calls.readLine()) != null; ) {
      int code;
      try (InputStream in = new FileInputStream(folder + "/in");
          PrintStream out = new PrintStream(folder + "/out");
          PrintStream err = new PrintStream(folder + "/err")) {
        System.setIn(in);
        System.setOut(out);
        System.setErr(err);
        code = ToolRunner.run(new Configuration(site), new FsShell(), Files.readString(Path.of(folder, "args")).split("\0"));
      }
      org.apache.hadoop.fs.FileSystem.closeAll();
      // Opened for reading too, so that it does not wait for a caller who was killed.
      try (RandomAccessFile done = new RandomAccessFile(folder + "/done", "rw")) {
        done.writeBytes((code & 255) + "\n");
      }
    }
  }
}
