using Avalonia.Controls;
using Avalonia.Platform.Storage;

namespace HrvEdge.Viewer.Shell;

internal sealed record FileKind(string Name, string Extension);

/// <summary>Asks for a path, and gives null if none is chosen.</summary>
internal interface IFilePicker
{
    Task<string?> OpenAsync(string title);

    /// <summary>It asks before giving the name of a file that exists.</summary>
    Task<string?> SaveAsync(string? folder, string name, IReadOnlyList<FileKind> kinds);
}

/// <summary>The desktop's own dialogs.</summary>
internal sealed class FilePicker(TopLevel window) : IFilePicker
{
    public async Task<string?> OpenAsync(string title) =>
        await window.StorageProvider.OpenFilePickerAsync(new() { Title = title }) is [var file, ..]
            ? file.TryGetLocalPath()
            : null;

    public async Task<string?> SaveAsync(string? folder, string name, IReadOnlyList<FileKind> kinds)
    {
        IStorageFile? file = await window.StorageProvider.SaveFilePickerAsync(new()
        {
            Title = $"Save as {string.Join(" or ", kinds.Select(kind => kind.Name))}",
            SuggestedStartLocation =
                folder is null ? null : await window.StorageProvider.TryGetFolderFromPathAsync(folder),
            SuggestedFileName = name + kinds[0].Extension,
            DefaultExtension = kinds[0].Extension[1..],
            ShowOverwritePrompt = true,
            FileTypeChoices =
                [.. kinds.Select(kind => new FilePickerFileType(kind.Name) { Patterns = [$"*{kind.Extension}"] })],
        });
        return file?.TryGetLocalPath();
    }
}
