using System.CommandLine;

namespace HrvEdge.Cli.Tests;

public class HelpTests
{
    private static readonly RootCommand Root = CommandLine.Root(new Terminal(TextWriter.Null, TextWriter.Null));

    [Fact]
    public void Every_command_shows_examples_of_itself() =>
        Assert.All(Root.Subcommands, command =>
        {
            Assert.Contains($"Examples:\n  hrvedge {command.Name}", CliRun.Of(command.Name, "--help").Output);
            Assert.Contains($"\n  hrvedge {command.Name}", CliRun.Of("--help").Output.Split("Examples:")[1]);
        });

    [Fact]
    public void Every_example_parses() =>
        Assert.All(Examples.All, example =>
        {
            ParseResult parsed = Root.Parse(example);
            Assert.Empty(parsed.Errors);
            Assert.Null(UsageMessage.UnknownOption(parsed));
        });

    [Fact]
    public void A_short_help_flag_is_not_taken_for_a_file() =>
        Assert.Contains("Usage:", CliRun.Of("beats", "-h").Output);
}
