using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace HrvEdge.Testing;

public static class Wait
{
    // Only a failing test waits this long, so it can be generous to a loaded machine.
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    /// <summary>Returns as soon as another thread or process has made the condition true.</summary>
    public static async Task Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        for (long started = Stopwatch.GetTimestamp(); !condition(); await Task.Delay(10))
        {
            Assert.True(Stopwatch.GetElapsedTime(started) < Limit, $"This never came true: {text}");
        }
    }
}
