using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using HrvEdge.Analysis;

namespace HrvEdge.Cli.Configuration;

/// <summary>
/// Makes every option of a command also a key of a configuration file and an environment variable. A flag overrides
/// the variable, and that overrides the key.
/// </summary>
internal sealed class OptionLayers
{
    private const string Prefix = "HRVEDGE_";
    private const string PasswordVariable = $"{Prefix}PASSWORD";

    // HRVEDGE_DATA tells the tests where the public recordings are.
    private static readonly string[] OtherVariables = [PasswordVariable, $"{Prefix}DATA"];

    private readonly Command _command;
    private readonly IReadOnlyDictionary<string, string> _environment;
    private readonly Option<string> _config = new("--config")
    {
        HelpName = "FILE",
        Description = "Take options from a TOML file, as in rate = 250. Variables such as HRVEDGE_RATE override it.",
    };

    public OptionLayers(Command command, IReadOnlyDictionary<string, string> environment)
    {
        (_command, _environment) = (command, environment);
        command.Add(_config);
    }

    private enum Layer
    {
        File,
        Environment,
        Flag,
    }

    /// <summary>Notes on variables that look like ours and are not. They may be another program's.</summary>
    public IEnumerable<string> Strays
    {
        get
        {
            string[] known = [.. Options.Select(VariableOf), .. OtherVariables];
            return _environment.Keys.Except(known).Order().Select(name =>
                Spelling.Nearest(name[Prefix.Length..], known.Select(other => other[Prefix.Length..])) is { } meant
                    ? $"{name} is ignored; did you mean {Prefix}{meant}?"
                    : $"{name} is ignored, since there is no such option.");
        }
    }

    public string? Password => _environment.GetValueOrDefault(PasswordVariable);

    private IEnumerable<Option> Options => _command.Options.Where(option => option is not HelpOption);

    /// <summary>The process's variables that are ours. An empty one counts as not set.</summary>
    public static Dictionary<string, string> ProcessEnvironment() => Environment.GetEnvironmentVariables().Keys
        .Cast<string>()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(name => (Name: name, Value: Environment.GetEnvironmentVariable(name) ?? ""))
        .Where(variable => variable.Value != "")
        .ToDictionary();

    /// <summary>
    /// Gives <paramref name="read"/> the options of all layers as one command line. Of two <paramref name="rivals"/>,
    /// the one from the higher layer is kept.
    /// </summary>
    public T Read<T>(ParseResult flags, (Option, Option) rivals, Func<ParseResult, T> read)
    {
        var given = new Dictionary<Option, Given>();
        foreach (Option option in Options)
        {
            if (flags.GetResult(option) is { Implicit: false } result)
            {
                given[option] = new Given(Layer.Flag, [.. result.Tokens.Select(t => t.Value).DefaultIfEmpty("true")]);
            }
            else if (_environment.GetValueOrDefault(VariableOf(option)) is { } text)
            {
                string[] values = IsList(option) ? text.Split(';', StringSplitOptions.RemoveEmptyEntries) : [text];
                given[option] = new Given(Layer.Environment, values, VariableOf(option));
            }
        }

        if (given.GetValueOrDefault(_config) is { Values: [string path] })
        {
            AddFile(path, given);
        }

        if (given.GetValueOrDefault(rivals.Item1)?.Layer - given.GetValueOrDefault(rivals.Item2)?.Layer
            is not 0 and int lead)
        {
            given.Remove(lead > 0 ? rivals.Item2 : rivals.Item1);
        }

        // A password in the environment overrides a file that only the configuration names.
        if (Password is not null)
        {
            given = given.Where(one => one is not { Key.Name: "--password-file", Value.Layer: Layer.File })
                .ToDictionary();
        }

        T ReadWithout(Option? left)
        {
            ParseResult all = _command.Parse(
                [.. given.Where(one => one.Key != left).SelectMany(one => Arguments(one.Key, one.Value))],
                new ParserConfiguration { ResponseFileTokenReplacer = null });
            return all.Errors is [ParseError error, ..] ? throw new UsageException(error.Message) : read(all);
        }

        try
        {
            return ReadWithout(null);
        }
        catch (HrvEdgeException fault)
        {
            // The line or variable to blame is the one without which that fault goes away.
            string? place = given.Where(one => one.Value.Place is not null)
                .FirstOrDefault(one => FaultOf(() => ReadWithout(one.Key)) != fault.Message).Value?.Place;
            string message = place is null ? fault.Message : $"{place}: {fault.Message}";
            throw fault is UsageException ? new UsageException(message) : new HrvEdgeException(message);
        }
    }

    private static string KeyOf(Option option) => option.Name.TrimStart('-');

    private static string VariableOf(Option option) => Prefix + KeyOf(option).Replace('-', '_').ToUpperInvariant();

    private static bool IsList(Option option) => option.Arity.MaximumNumberOfValues > 1;

    // No shell has expanded a ~ in the file, and a service's working folder is not where its configuration is.
    private static string Locate(string name, string file) => name is "~" or ['~', '/', ..]
        ? Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), name[1..])
        : Path.Combine(Path.GetDirectoryName(file) ?? "", name);

    private static string? FaultOf(Action read)
    {
        try
        {
            read();
            return null;
        }
        catch (HrvEdgeException fault)
        {
            return fault.Message;
        }
    }

    private static IEnumerable<string> Arguments(Option option, Given given)
    {
        if (given.Values.Length != 1 && !IsList(option))
        {
            throw new UsageException($"{option.Name} takes one value, not a list.");
        }

        if (option.ValueType != typeof(bool))
        {
            return given.Values.SelectMany(
                value => value == "" ? [option.Name, ""] : new[] { $"{option.Name}={value}" });
        }

        return given.Values[0].ToLowerInvariant() switch
        {
            "true" or "1" or "yes" => [option.Name],
            "false" or "0" or "no" => [],
            _ => throw new UsageException($"{option.Name} takes true or false."),
        };
    }

    private void AddFile(string path, Dictionary<Option, Given> given)
    {
        Dictionary<string, Option> keys = Options.Where(option => option != _config).ToDictionary(KeyOf);
        foreach (ConfigEntry entry in ConfigFile.Read(path))
        {
            Option option = keys.GetValueOrDefault(entry.Key) ?? throw new UsageException(
                $"{entry.Place}: there is no key '{entry.Key}'; " + (Spelling.Nearest(entry.Key, keys.Keys) is { } meant
                    ? $"did you mean '{meant}'?"
                    : "the keys are the options that 'hrvedge run --help' lists."));

            string[] values = option.HelpName is "FILE" or "DIR"
                ? Array.ConvertAll(entry.Values, value => Locate(value, path))
                : entry.Values;
            given.TryAdd(option, new Given(Layer.File, values, entry.Place));
        }
    }

    private sealed record Given(Layer Layer, string[] Values, string? Place = null);
}
