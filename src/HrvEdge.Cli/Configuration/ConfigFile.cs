using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Links;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace HrvEdge.Cli.Configuration;

/// <summary>A key of the file with its values as an option would take them, and where it stands.</summary>
internal sealed record ConfigEntry(string Key, string[] Values, string Place);

/// <summary>Reads a TOML file of plain keys. No error repeats a value, since one may be a misplaced password.</summary>
internal static class ConfigFile
{
    public static IReadOnlyList<ConfigEntry> Read(string path)
    {
        string Place(SourceSpan span) => $"{path}, line {Math.Max(span.Start.Line, 0) + 1}";

        DocumentSyntax document = Parse(path);
        if (document.HasErrors)
        {
            throw new UsageException(
                $"{Place(document.Diagnostics[0].Span)}: this is not TOML; write key = value, with text in quotes.");
        }

        if (document.Tables.FirstOrDefault() is { } table)
        {
            throw new UsageException($"{Place(table.Span)}: there are no [sections]; take this line out.");
        }

        var entries = new Dictionary<string, ConfigEntry>();
        foreach (KeyValueSyntax line in document.KeyValues)
        {
            string key = line.Key switch
            {
                { DotKeys.ChildrenCount: 0, Key: BareKeySyntax bare } => bare.Key!.Text!,
                { DotKeys.ChildrenCount: 0, Key: StringValueSyntax quoted } => quoted.Value!,
                _ => throw new UsageException($"{Place(line.Span)}: no key has a dot in it."),
            };
            ValueSyntax?[] values =
                line.Value is ArraySyntax list ? [.. list.Items.Select(item => item.Value)] : [line.Value];
            string[] texts = Array.ConvertAll(values, value => Text(value) ?? throw new UsageException(
                $"{Place(line.Span)}: '{key}' needs some text in \"quotes\", a number, true or false."));
            if (!entries.TryAdd(key, new ConfigEntry(key, texts, Place(line.Span))))
            {
                throw new UsageException($"{Place(line.Span)}: '{key}' is set a second time; keep one of them.");
            }
        }

        return [.. entries.Values];
    }

    private static DocumentSyntax Parse(string path)
    {
        try
        {
            return SyntaxParser.Parse(SmallFile.Read(path), path, validate: false);
        }
        catch (TomlException)
        {
            throw new UsageException($"{path} cannot be read as TOML; write one key = value on each line.");
        }
    }

    private static string? Text(ValueSyntax? value) => value switch
    {
        StringValueSyntax { Value: { Length: > 0 } text } => text,
        IntegerValueSyntax whole => whole.Value.ToString(CultureInfo.InvariantCulture),
        FloatValueSyntax number => number.Value.ToString(CultureInfo.InvariantCulture),
        BooleanValueSyntax flag => flag.Value ? "true" : "false",
        _ => null,
    };
}
