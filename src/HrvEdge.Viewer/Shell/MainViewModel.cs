using Avalonia.Styling;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Reports.Model;
using HrvEdge.Telemetry.Links;
using HrvEdge.Viewer.Live;

namespace HrvEdge.Viewer.Shell;

/// <summary>In the order of the tabs.</summary>
internal enum Page
{
    Start,
    Live,
    Review,
    Analysis,
}

/// <summary>The window: its page, one live connection and one open file.</summary>
internal sealed partial class MainViewModel : ObservableObject, IAsyncDisposable
{
    private readonly TimeProvider _time;
    private readonly IFilePicker _picker;
    private readonly PreferenceFile _preferences;

    public MainViewModel(TimeProvider time, IFilePicker picker, PreferenceFile preferences)
    {
        (_time, _picker, _preferences) = (time, picker, preferences);
        Feedback = new Feedback(time);
        Connection = new ConnectionForm(preferences, picker, broker => Watch(new LiveViewModel(time, broker)));
        Files = new FileDesk(Feedback, picker, preferences, () => Page = Page.Review);
    }

    public static string About => Report.Footer;

    public Feedback Feedback { get; }

    public ConnectionForm Connection { get; }

    public FileDesk Files { get; }

    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(CanExport), nameof(IsOnFile))]
    public partial Page Page { get; set; }

    [ObservableProperty]
    public partial LiveViewModel? Live { get; private set; }

    public bool IsOnFile => Page is Page.Review or Page.Analysis;

    public bool CanExport => Page != Page.Start;

    public ThemeVariant Theme => _preferences.Current.Dark switch
    {
        null => ThemeVariant.Default,
        true => ThemeVariant.Dark,
        false => ThemeVariant.Light,
    };

    /// <summary>What the page in view can save.</summary>
    public IReadOnlyList<SaveChoice> Exports => (IsOnFile ? Files.Analysis?.Exports : Live?.Device?.Exports) ?? [];

    public void Start(string? file, BrokerAddress? broker, bool demo)
    {
        if (broker is not null)
        {
            Connection.ConnectTo(broker);
        }
        else if (demo)
        {
            StartDemo();
        }

        if (file is not null)
        {
            Files.OpenCommand.Execute(file);
        }
    }

    public void SetTheme(bool dark)
    {
        _preferences.Change(old => old with { Dark = dark });
        OnPropertyChanged(nameof(Theme));
    }

    public async ValueTask DisposeAsync()
    {
        Files.Dispose();
        await (Live?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [RelayCommand]
    private void Show(Page page) =>
        Page = page == Page.Start || (page == Page.Live ? Live is not null : Files.Review is not null) ? page : Page;

    [RelayCommand]
    private void StartDemo() => Watch(new LiveViewModel(_time, broker: null));

    [RelayCommand]
    private void Disconnect() => Watch(null);

    [RelayCommand(AllowConcurrentExecutions = true)]
    private async Task ExportAsync(SaveChoice choice)
    {
        InputFile? source = Files.Review?.Recording.Input.File;
        string? subject = IsOnFile ? Path.GetFileNameWithoutExtension(source?.MainPath) : Live?.Device?.Subject;
        string? folder = IsOnFile ? Path.GetDirectoryName(source?.MainPath) : null;
        if (await _picker.SaveAsync(folder, $"{subject}-{choice.Name}", choice.Kinds) is not { } picked)
        {
            return;
        }

        // The dialog has asked about replacing the name that it gave, and no other.
        string path = Path.HasExtension(picked) ? picked : picked + choice.Kinds[0].Extension;
        var job = new Job($"Saving {Path.GetFileName(path)}");
        string? saved = await Feedback.RunAsync(job, () =>
        {
            if (source?.IsReadFrom(path) == true)
            {
                throw new UsageException($"'{path}' is the open recording; choose another name.");
            }

            choice.Write(path, overwrite: path == picked, job);
            return path;
        });
        if (saved is not null)
        {
            Feedback.Confirm($"Saved {saved}");
        }
    }

    private async void Watch(LiveViewModel? live)
    {
        LiveViewModel? old = Live;
        (Live, Page) = (live, live is null ? Page.Start : Page.Live);
        await (old?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}
