using System.Text;
using HrvEdge.Cli;

var utf8 = new UTF8Encoding(false);

// Buffered, because results can run to millions of rows. A command that shows live output flushes it.
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 12) { NewLine = "\n" };
var error = TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
return CommandLine.Run(args, new Terminal(output, error, !Console.IsOutputRedirected, !Console.IsErrorRedirected));
