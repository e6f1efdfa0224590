using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Links;

namespace HrvEdge.Viewer.Shell;

/// <summary>The broker and the login, as typed.</summary>
internal sealed partial class ConnectionForm(
    PreferenceFile preferences, IFilePicker picker, Action<BrokerAddress> connect) : ObservableObject
{
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(UsesTls), nameof(IsExposed))]
    public partial string? Address { get; set; } = preferences.Current.Broker ?? $"{BrokerAddress.Loopback()}";

    [ObservableProperty]
    public partial string? User { get; set; } = preferences.Current.User;

    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(IsExposed))]
    public partial string? Password { get; set; }

    [ObservableProperty]
    public partial string? CaFile { get; set; } = preferences.Current.CaFile;

    [ObservableProperty]
    public partial string? CertFile { get; set; } = preferences.Current.CertFile;

    [ObservableProperty]
    public partial string? KeyFile { get; set; } = preferences.Current.KeyFile;

    [ObservableProperty]
    public partial string? Problem { get; private set; }

    public bool UsesTls => Address?.TrimStart().StartsWith("mqtts:", StringComparison.OrdinalIgnoreCase) == true;

    public bool IsExposed => !UsesTls && !string.IsNullOrEmpty(Password);

    /// <summary>The remembered login belongs to the remembered broker, and is not offered to another.</summary>
    public void ConnectTo(BrokerAddress broker)
    {
        Address = broker.ToString();
        if (Address != preferences.Current.Broker)
        {
            User = CaFile = CertFile = KeyFile = null;
        }

        Password = Environment.GetEnvironmentVariable("HRVEDGE_PASSWORD");
        Connect();
    }

    private static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    [RelayCommand]
    private void Connect()
    {
        try
        {
            var broker = BrokerAddress.Parse(Address ?? "");
            var login = new BrokerLogin
            {
                User = Given(User),
                Password = string.IsNullOrEmpty(Password) ? null : Password,
                CaFile = UsesTls ? Given(CaFile) : null,
                CertFile = UsesTls ? Given(CertFile) : null,
                KeyFile = UsesTls ? Given(KeyFile) : null,
            };
            login.Check();
            connect(broker with { Login = login });
            (Address, Problem) = (broker.ToString(), null);
            preferences.Change(old => old with
            {
                Broker = Address,
                User = login.User,
                CaFile = login.CaFile,
                CertFile = login.CertFile,
                KeyFile = login.KeyFile,
            });
        }
        catch (HrvEdgeException fault)
        {
            Problem = Plain.Of(fault);
        }
    }

    [RelayCommand]
    private async Task BrowseCaAsync() => CaFile = await picker.OpenAsync("The certificate authority") ?? CaFile;

    [RelayCommand]
    private async Task BrowseCertAsync() => CertFile = await picker.OpenAsync("Your certificate") ?? CertFile;

    [RelayCommand]
    private async Task BrowseKeyAsync() => KeyFile = await picker.OpenAsync("Your certificate's key") ?? KeyFile;

    partial void OnAddressChanged(string? value) => Problem = null;
}
