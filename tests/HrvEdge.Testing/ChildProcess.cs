using System.Collections.Concurrent;
using System.Diagnostics;

namespace HrvEdge.Testing;

/// <summary>A program that a test runs and reads. It is killed at the end of the test if it is still running.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process _process;

    // So that a run never records to the user's own folder.
    private readonly TempFolder _data = new();

    public ChildProcess(
        string program, IEnumerable<string> arguments, params (string Name, string? Value)[] environment)
    {
        var start =
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["XDG_DATA_HOME"] = _data.Root;
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start)!;
        Collect(_process.StandardOutput, Output);
        Collect(_process.StandardError, Error);
    }

    public ConcurrentQueue<string> Output { get; } = new();

    public ConcurrentQueue<string> Error { get; } = new();

    private List<Thread> Readers { get; } = [];

    /// <summary>Starts one of the product's programs, as built beside the tests.</summary>
    public static ChildProcess OfProduct(string name, string[] arguments, params (string, string?)[] environment) =>
        new(
            Prerequisite.Program("dotnet", "dotnet-sdk-10.0"),
            [Path.Combine(AppContext.BaseDirectory, $"{name}.dll"), .. arguments],
            environment);

    /// <summary>Sends a signal by its name, such as TERM.</summary>
    public void Signal(string name)
    {
        using Process kill = Process.Start(Prerequisite.Program("sh", "dash"), ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public async Task<int> ExitCodeAsync()
    {
        await Wait.Until(() => _process.HasExited && !Readers.Any(reader => reader.IsAlive));
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        Readers.ForEach(reader => reader.Join());
        _process.Dispose();
        _data.Dispose();
    }

    // Not on the thread pool, which blocked readers would starve.
    private void Collect(StreamReader stream, ConcurrentQueue<string> lines)
    {
        var reader = new Thread(() =>
        {
            while (stream.ReadLine() is { } line)
            {
                lines.Enqueue(line);
            }
        });
        reader.IsBackground = true;
        Readers.Add(reader);
        reader.Start();
    }
}
