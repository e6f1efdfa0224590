using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Cli.Live;
using HrvEdge.Formats;

namespace HrvEdge.Cli.Doctor;

internal static class DoctorCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "doctor", "Check all that 'hrvedge run' would need with the same options, and say how to mend each fault.");
        var arguments = new RunArguments(command);
        command.SetAction(parsed => Examine(arguments.Read(parsed), new Machine(), terminal));
        return command;
    }

    public static int Examine(RunOptions options, Machine machine, Terminal terminal)
    {
        // So that Ctrl+C leaves the sensor at rest.
        using var signals = new StopSignals();
        int failures = 0, warnings = 0;
        void Tell(Check check)
        {
            if (!signals.Stop.IsCancellationRequested)
            {
                failures += check.Verdict == Verdict.Fail ? 1 : 0;
                warnings += check.Verdict == Verdict.Warn ? 1 : 0;
                terminal.Output.WriteLine(check);
                terminal.Output.Flush();
            }
        }

        new Examination(options, machine, terminal.Note).Run(Tell, signals.Stop);
        if (signals.Stop.IsCancellationRequested)
        {
            throw new HrvEdgeException("Stopped before the last check.");
        }

        terminal.Output.WriteLine($"{Printable.Count(failures, "failure")}, {Printable.Count(warnings, "warning")}.");
        return failures == 0 ? CommandLine.Success : CommandLine.Failure;
    }
}
