using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Recording;
using HrvEdge.Recording.Reading;

namespace HrvEdge.Cli.Recordings;

internal static class RecordingsCommand
{
    private const string Naming = "A recording's id, a part of it that no other has, or its file.";

    public static Command Create(Terminal terminal)
    {
        var folder = new Option<string>("--data-dir")
        {
            HelpName = "DIR",
            Description = "The folder that was given to 'hrvedge run', if any was.",
            Recursive = true,
        };
        var json = new Option<bool>("--json") { Description = "Write a line of JSON for each recording." };
        var force = new Option<bool>("--force") { Description = "Delete undelivered messages too." };
        var any = new Argument<string[]>("ID") { Description = $"{Naming} Default: all." };
        var some = new Argument<string[]>("ID") { Description = Naming, Arity = ArgumentArity.OneOrMore };
        var one = new Argument<string>("ID") { Description = Naming };
        var list = new Command("list", "List the recordings, oldest first. This is the default.") { json };
        var check = new Command("check", "Read every part of recordings, and say what is damaged.") { any };
        var events = new Command("events", "List a recording's events, a line of JSON each.") { one };
        var delete = new Command("delete", "Delete recordings.") { some, force };
        var command = new Command("recordings", "List, check and delete what 'hrvedge run' has recorded.")
        {
            folder, json, list, check, events, delete,
        };

        Shelf ShelfOf(ParseResult parsed) =>
            new(parsed.GetValue(folder) ?? Environment.GetEnvironmentVariable("HRVEDGE_DATA_DIR"));
        int List(ParseResult parsed) => RecordingList.Write(ShelfOf(parsed), parsed.GetValue(json), terminal);

        command.SetAction(List);
        list.SetAction(List);
        check.SetAction(parsed => Check(ShelfOf(parsed), parsed.GetValue(any) ?? [], terminal));
        events.SetAction(parsed =>
        {
            foreach (string line in RecordingSummary.Of(ShelfOf(parsed).Find(parsed.GetRequiredValue(one))).Events())
            {
                terminal.Output.WriteLine(string.Concat(line.Where(character => !char.IsControl(character))));
            }
        });
        delete.SetAction(parsed =>
            Delete(ShelfOf(parsed), parsed.GetRequiredValue(some), parsed.GetValue(force), terminal));
        return command;
    }

    private static int Check(Shelf shelf, string[] names, Terminal terminal)
    {
        int failed = 0;
        string[] paths = names is [] ? shelf.Paths : Array.ConvertAll(names, shelf.Find);
        foreach (string path in paths)
        {
            string name = Printable.Of(Path.GetFileName(path));
            List<string> faults;
            try
            {
                faults = RecordingSummary.Of(path).Check().ConvertAll(fault => $"{name}: {fault}");
            }
            catch (HrvEdgeException fault)
            {
                faults = [fault.Message];
            }

            failed += faults.Count;
            terminal.Output.WriteLine(faults is [] ? $"{name}: ok" : string.Join(terminal.Output.NewLine, faults));
            terminal.Output.Flush();
        }

        if (paths is [])
        {
            terminal.Note(shelf.NoneNote);
        }

        return failed == 0 ? CommandLine.Success : CommandLine.Failure;
    }

    private static void Delete(Shelf shelf, string[] names, bool force, Terminal terminal)
    {
        // All are looked at before any is deleted.
        string[] paths = [.. names.Select(shelf.Find).Distinct()];
        foreach (string path in paths)
        {
            RecordingSummary summary;
            try
            {
                summary = RecordingSummary.Of(path);
            }
            catch (HrvEdgeException fault) when (Shelf.IsNamedAsRecording(path))
            {
                _ = force ? 0 : throw new HrvEdgeException($"{fault.Message} Give --force to delete it all the same.");
                continue;
            }

            string id = Printable.Of(summary.Header.Id);
            if (Shelf.IsBeingWritten(summary))
            {
                throw new HrvEdgeException($"{id} is being recorded; stop the run first.");
            }

            if (summary.Undelivered > 0 && !force)
            {
                throw new HrvEdgeException(
                    $"{id} has {Printable.Count(summary.Undelivered, "undelivered message")}; let 'hrvedge run' "
                    + "deliver them, or give --force.");
            }
        }

        foreach (string path in paths)
        {
            DataFolder.Delete(path);
            terminal.Note($"Deleted {path}.");
        }
    }
}
