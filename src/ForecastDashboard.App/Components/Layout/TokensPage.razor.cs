using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Layout;

public sealed partial class TokensPage
{
    private const string ReadOnly = "Read only";
    private const string ReadAndWrite = "Read, add actuals and publish";
    private const int UsualDays = 90;

    private static readonly (bool, string)[] Powers = [(true, ReadOnly), (false, ReadAndWrite)];
    private static readonly (int, string)[] Lives =
    [
        (7, "7 days"),
        (30, "30 days"),
        (UsualDays, "90 days"),
        (Tokens.MaxDays, "A year"),
    ];

    private IReadOnlyList<TokenInfo>? _tokens;
    private NewToken? _made;
    private string _name = "";
    private bool _isReadOnly = true;
    private int _days = UsualDays;
    private bool _isBusy;
    private string? _refusal;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private TimeProvider Clock { get; set; } = null!;

    protected override async Task OnInitializedAsync() => _tokens = await Workspace.Tokens.ListAsync();

    private async Task CreateAsync()
    {
        if (_isBusy)
            return;
        _isBusy = true;
        await ChangeAsync(async () =>
        {
            _made = await Workspace.Tokens.CreateAsync(_name, _isReadOnly, _days);
            _name = "";
        });
        _isBusy = false;
    }

    private Task RevokeAsync(TokenInfo token) =>
        ChangeAsync(async () =>
        {
            await Workspace.Tokens.RevokeAsync(token);
            if (_made?.Info.Id == token.Id)
                _made = null;
        });

    private async Task ChangeAsync(Func<Task> change)
    {
        try
        {
            _refusal = null;
            await change();
            _tokens = await Workspace.Tokens.ListAsync();
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
    }
}
