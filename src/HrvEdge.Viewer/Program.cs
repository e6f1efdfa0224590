using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Avalonia;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Links;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer;

internal static class Program
{
    private const int Failure = 1;
    private const int WrongUsage = 2;

    private const string Examples = """
        Examples:
          hrvedge-viewer                           Choose in the window.
          hrvedge-viewer --demo                    Watch a simulated heart.
          hrvedge-viewer --broker localhost        Watch 'hrvedge run' on this machine.
          hrvedge-viewer --broker mqtts://pi.local Watch devices on another broker.
          hrvedge-viewer night.edf                 Review, correct and analyse a file.
        """;

    public static AppBuilder BuildAvaloniaApp(Action<MainViewModel>? start = null) =>
        AppBuilder.Configure(() => new App { Start = start }).WithInterFont();

    [STAThread]
    private static int Main(string[] args)
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "A recording, or a waveform or interval file, to open.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var broker = new Option<string>("--broker")
        {
            HelpName = "URL",
            Description = "Watch the devices on this broker: mqtt[s]://host:port.",
        };
        var demo = new Option<bool>("--demo") { Description = "Watch a simulated heart, with no broker or sensor." };
        var command = new RootCommand("Watch HrvEdge devices live, and review, correct and analyse recordings.")
        {
            file, broker, demo,
        };
        HelpOption help = command.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        command.SetAction(parsed => Show(parsed.GetValue(file), parsed.GetValue(broker), parsed.GetValue(demo)));
        try
        {
            ParseResult parsed = command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            return parsed.Errors is [var error, ..]
                ? throw new UsageException($"{error.Message.TrimEnd('.')}; see 'hrvedge-viewer --help'.")
                : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (HrvEdgeException fault)
        {
            Console.Error.WriteLine($"hrvedge-viewer: {fault.Message}");
            return fault is UsageException ? WrongUsage : Failure;
        }
    }

    private static int Show(string? file, string? broker, bool demo)
    {
        if (file is ['-', ..])
        {
            throw new UsageException($"There is no option '{file}'; see 'hrvedge-viewer --help'.");
        }

        if (broker is not null && demo)
        {
            throw new UsageException("Give --broker or --demo, not both.");
        }

        BrokerAddress? address = broker is null ? null : BrokerAddress.Parse(broker);
        try
        {
            return BuildAvaloniaApp(model => model.Start(file, address, demo))
                .UsePlatformDetect()

                // For desktops with no GPU or compositor: redraw only what has changed, and keep popups' corners round.
                .With(new X11PlatformOptions { UseRetainedFramebuffer = true, OverlayPopups = true })
                .StartWithClassicDesktopLifetime([]);
        }
        catch (Exception fault) when (fault.Message.Contains("XOpenDisplay"))
        {
            throw new HrvEdgeException(
                "There is no display to open a window on; use a desktop, or watch 'hrvedge run' in the terminal.");
        }
        catch (Exception fault) when (fault.GetBaseException() is DllNotFoundException)
        {
            throw new HrvEdgeException(
                "A desktop library is missing; on Debian, install libx11-6, libice6, libsm6 and libfontconfig1.");
        }
    }

    private sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int exitCode = usual.Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine(Examples);
            return exitCode;
        }
    }
}
