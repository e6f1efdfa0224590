using System.Text;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Operations;

public sealed class SecretTests
{
    [Theory]
    [InlineData("right horse", "every message was delivered")]
    [InlineData("wrong horse", "refused the user or the password")]
    public async Task The_password_is_in_no_output_and_no_recording(string password, string outcome)
    {
        using var broker = new Mosquitto();
        using var data = new TempFolder();
        await broker.StartAsync([.. await broker.RequireLoginAsync("bed", "right horse"), "allow_anonymous true"]);
        MosquittoSub subscriber = await broker.SubscribeAsync();

        using var run = ChildProcess.OfProduct(
            "hrvedge",
            ["run", "--broker", broker.Url, "--speed", "max", "--duration", "70", "--data-dir", data.Root],
            ("HRVEDGE_USER", "bed"),
            ("HRVEDGE_PASSWORD", password));

        Assert.Equal(0, await run.ExitCodeAsync());
        Assert.Contains(run.Error, line => line.Contains(outcome));
        await (password == "right horse" ? subscriber.StatusAsync("stopped") : Task.CompletedTask);
        string[] files = Directory.GetFiles(data.Root, "*", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.All(
            run.Output.Concat(run.Error).Concat(subscriber.Messages.Select(message => $"{message}"))
                .Concat(files.Select(file => File.ReadAllText(file, Encoding.Latin1))),
            text => Assert.DoesNotContain("horse", text));
    }

    [Theory]
    [InlineData("--password=hunter2")]
    [InlineData("--password", "hunter2")]
    [InlineData("--broker", "mqtt://me:hunter2@127.0.0.1:1")]
    public void A_password_on_the_command_line_is_refused_and_not_repeated(params string[] flags)
    {
        CliRun run = CliRun.Of(["run", .. flags]);

        Assert.Equal(2, run.ExitCode);
        Assert.DoesNotContain("hunter2", run.Error);
    }
}
