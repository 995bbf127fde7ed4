//! Setting options, and asking for them.

use super::fault::{Fault, Outcome, shortened};
use super::ignored::{self, Handling};
use super::lexer::Sexp;
use super::session::Session;
use super::settings::{self, SETTINGS, Setting, Target};
use crate::solver::Error;

impl Session {
    /// All options.
    pub fn settings() -> &'static [Setting] {
        SETTINGS
    }

    /// Sets an option as `set-option` does, but so that `reset` keeps it.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let setting = settings::find(name).ok_or_else(|| Error::Unsuitable(format!("there is no option '{name}'")))?;
        self.apply_setting(setting, value).map_err(Error::Unsuitable)?;
        self.base_options.insert(setting.name, value.to_string());
        Ok(())
    }

    /// Sets an option that was meant for another solver, as [`Session::set_option`] does. Tells
    /// whether it is supported: whether it works here, or changes no answer.
    pub fn set_foreign_option(&mut self, name: &str, value: &str) -> Result<bool, Error> {
        if own_setting(name).is_some() {
            return self.set_option(name, value).map(|()| true);
        }
        Ok(ignored::handling(name, value).map_err(Error::Unsuitable)? == Handling::Ignored)
    }

    fn apply_setting(&mut self, setting: &Setting, value: &str) -> Result<(), String> {
        let expected = if setting.value.is_empty() { "true|false" } else { setting.value };
        let mut target = Target { options: &mut self.solver.options, preferences: &mut self.preferences };
        (setting.apply)(&mut target, value).ok_or_else(|| {
            format!("'{}' is no value for {} ({expected}: {})", shortened(value), setting.name, setting.help)
        })
    }

    pub(super) fn set_from_script(&mut self, name: &str, value: Sexp<'_>) -> Outcome<Option<String>> {
        let fault = |message| Fault::new(value.offset(), message);
        if let Some(setting) = own_setting(name) {
            self.apply_setting(setting, &value.unquoted()).map_err(fault)?;
            self.script_options.insert(setting.name, value.compact());
        } else if ignored::handling(name, &value.compact()).map_err(fault)? == Handling::Unsupported {
            return Ok(Some("unsupported".into()));
        } else if let Some(option) = ignored::find(name).filter(|_| name != "model") {
            self.script_options.insert(option.name, value.compact());
        }
        Ok(None)
    }

    pub(super) fn option_value(&self, name: &str) -> String {
        let own = settings::find(name).map(|setting| (setting.name, setting.default));
        let Some((name, default)) = own.or(ignored::find(name).map(|option| (option.name, option.default))) else {
            return "unsupported".into();
        };
        let value = self.script_options.get(name).or(self.base_options.get(name)).map_or(default, String::as_str);
        if value.is_empty() { "\"\"".into() } else { value.into() }
    }

    /// Takes back what the script has set.
    pub(super) fn reset_options(&mut self) {
        for setting in std::mem::take(&mut self.script_options).into_keys().filter_map(settings::find) {
            let value = self.base_options.get(setting.name).map_or(setting.default.trim_matches('"'), String::as_str);
            (setting.apply)(
                &mut Target { options: &mut self.solver.options, preferences: &mut self.preferences },
                value,
            );
        }
    }
}

/// To z3, `model` only asks that models be available.
fn own_setting(name: &str) -> Option<&'static Setting> {
    settings::find(name).filter(|_| name != "model")
}
