using System.CommandLine;
using HrvEdge.Reports;

namespace HrvEdge.Cli.Reporting;

/// <summary>The options of the commands that can write a report.</summary>
internal sealed class ReportArguments
{
    private readonly Option<string> _report = new("--report")
    {
        HelpName = "OUT",
        Description = "Also write a report with figures: a name that ends in .html or .pdf.",
    };

    private readonly Option<bool> _force = new("--force") { Description = "Replace the report if it exists." };

    public ReportArguments(Command command)
    {
        command.Options.Add(_report);
        command.Options.Add(_force);
    }

    /// <summary>Null if no report is wanted.</summary>
    public ReportFile? Open(ParseResult parsed) =>
        parsed.GetValue(_report) is { } path ? new ReportFile(path, parsed.GetValue(_force)) : null;
}
