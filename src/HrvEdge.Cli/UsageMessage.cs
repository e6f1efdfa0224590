using System.CommandLine;
using System.CommandLine.Parsing;

namespace HrvEdge.Cli;

/// <summary>Words a command line that did not parse as one sentence.</summary>
internal static class UsageMessage
{
    public static string For(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "hrvedge --help" : $"hrvedge {command.Name} --help";
        if (command is RootCommand && parsed.UnmatchedTokens is [string first, ..] && !first.StartsWith('-'))
        {
            return $"There is no command '{first}'; use one of {string.Join(", ", command.Subcommands.Select(c => c.Name))}.";
        }

        return UnknownOption(parsed) is string option
            ? $"There is no option '{option.Split('=')[0]}'; '{help}' lists the options."
            : $"{parsed.Errors[0].Message.ReplaceLineEndings(" ").Replace("\t", "").TrimEnd('.')}; see '{help}'.";
    }

    /// <summary>
    /// The parser takes an unknown option for a file name where it can, so arguments are searched too.
    /// </summary>
    public static string? UnknownOption(ParseResult parsed)
    {
        for (int i = 0; i < parsed.Tokens.Count && parsed.Tokens[i].Type != TokenType.DoubleDash; i++)
        {
            if (parsed.Tokens[i] is { Type: TokenType.Argument, Value: ['-', '-', ..] option })
            {
                return option;
            }
        }

        return null;
    }
}
