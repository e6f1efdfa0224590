using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Recording;
using static HrvEdge.Cli.Live.RunArguments;

namespace HrvEdge.Cli.Live;

/// <summary>The options of <c>hrvedge run</c> that say where it records, and how much.</summary>
internal sealed class StoreArguments(Command command)
{
    private readonly Option<string> _folder =
        Text(command, "--data-dir", "DIR", "Where to record. Default: ~/.local/share/hrvedge/ and the device id.");

    private readonly Option<string> _most =
        Text(command, "--max-size", "SIZE", "The most that recordings take, such as 8GB; the oldest samples go first.");

    private readonly Option<string> _free =
        Text(command, "--min-free", "SIZE", "With less free on the disk, recordings stop growing. Default: 200MB.");

    public StoreOptions Read(ParseResult parsed)
    {
        var usual = new StoreOptions();
        return new StoreOptions
        {
            Folder = parsed.GetValue(_folder) is var folder && folder?.Trim() is ""
                ? throw new UsageException("--data-dir takes the name of a folder.")
                : folder,
            MaxBytes = parsed.GetValue(_most) is { } most
                ? StoreOptions.ParseSize(most, _most.Name, StoreOptions.LeastMaxBytes)
                : usual.MaxBytes,
            MinFreeBytes =
                parsed.GetValue(_free) is { } free ? StoreOptions.ParseSize(free, _free.Name) : usual.MinFreeBytes,
        };
    }
}
