"""The city's settings."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from core.access import Capability, requires, user_of
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import CitySettings
from core.services.city import update_settings
from frontend.forms.settings import CitySettingsForm
from frontend.forms.versioned import posted, saving
from frontend.layout.extensions import NavGroup, NavItem


@requires(Capability.ADMINISTER)
def city_settings(request: HttpRequest) -> HttpResponse:
    city = CitySettings.current()
    form = CitySettingsForm(posted(request), city)
    if form.is_valid():
        with saving(form):
            version, reason = form.cleaned_data["version"], form.cleaned_data["reason"]
            update_settings(user_of(request), version, form.values(), reason)
            messages.success(request, _("The city's settings were saved."))
            return redirect("city-settings" if city.version else "home")  # the first time, back to the guide
    return render(request, "settings/city.html", {"form": form})


nav_items = [
    NavItem(translatable("City settings"), "city-settings", Capability.ADMINISTER, NavGroup.ADMIN, 10)
]
