using System.Text;
using HrvEdge.Cli;

// Buffered, because results can run to millions of rows. A command that shows live output flushes it.
var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 14) { NewLine = "\n" };
return CommandLine.Run(args, new Terminal(output, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected));
