using HrvEdge.Analysis;
using HrvEdge.Devices;

using Sensor sensor = Sensor.Open(args is [string source] ? source : "simulate");
using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(18));
sensor.Read(
    channel => new WindowAnalyzer(TimeSpan.FromSeconds(15), TimeSpan.FromSeconds(1), AnalysisSettings.Default, window =>
        Console.WriteLine($"{channel.Kind} {window.End} RMSSD: "
            + (window.Metrics["rmssd_ms"] is double ms ? $"{ms:F1} ms" : window.Withheld["rmssd_ms"]))),
    stop.Token);
