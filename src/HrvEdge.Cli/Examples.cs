using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace HrvEdge.Cli;

/// <summary>Ends each help text with examples: all of a command's own, or the first of every command.</summary>
internal sealed class Examples(HelpAction help) : SynchronousCommandLineAction
{
    public static readonly string[] All =
    [
        "run",
        "run --source mcp3208 --rate 500 --broker mqtts://broker.example --device-id bed-1",
        "run --source bioplux:/dev/rfcomm0 --channels 1=ecg,2=ppg",
        "run --source replay:night.edf --speed 10",
        "run --config hrvedge.toml",
        "doctor --source ads1115",
        "doctor --config /etc/hrvedge/hrvedge.toml",
        "analyze night.edf --report night.pdf",
        "analyze rr.txt --preset kubios --json",
        "analyze ecg.csv --signal ecg --rate 250 --from 5m --to 10m",
        "beats night.edf",
        "beats ecg.csv --signal ecg --rate 250 --detector pan-tompkins",
        "windows night.edf --window 5m --step 30",
        "compare ecg-and-ppg.h5",
        "compare chest.edf watch-rr.txt --report agreement.html",
        "score mitdb --channel 1",
        "export night.edf night-rr.txt",
        "export night.hrvedge night.edf --from 1h --to 2h",
        "recordings",
        "recordings check",
    ];

    public override bool ClearsParseErrors => help.ClearsParseErrors;

    public static void AddTo(RootCommand root)
    {
        HelpOption option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Examples((HelpAction)option.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        int status = help.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        string[] examples = command is RootCommand
            ? [.. All.DistinctBy(example => example.Split(' ')[0])]
            : Array.FindAll(All, example => example.Split(' ')[0] == command.Name);
        if (examples.Length > 0)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Examples:\n  hrvedge {string.Join("\n  hrvedge ", examples)}");
        }

        return status;
    }
}
