//! Where the broker is, and how to be let in.

use std::path::Path;
use std::sync::Arc;
use std::{env, fs};

use anyhow::{Result, anyhow, bail};
use rumqttc::{MqttOptions, TlsConfiguration, Transport};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};

pub(crate) const PASSWORD_VARIABLE: &str = "GLASSWORK_MQTT_PASSWORD";

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Address {
    user: Option<String>,
    host: String,
    port: u16,
    is_tls: bool,
}

impl Address {
    /// No error quotes `url`, since a password may have been put in it.
    pub(super) fn parse(url: &str) -> Result<Self> {
        let malformed = || {
            anyhow!(
                "--mqtt: give the broker as mqtt://HOST, or mqtts://USER@HOST:PORT for TLS and a login"
            )
        };
        let (scheme, rest) = url.trim().split_once("://").unwrap_or(("mqtt", url.trim()));
        let is_tls = match scheme.to_lowercase().as_str() {
            "mqtt" | "tcp" => false,
            "mqtts" | "ssl" => true,
            _ => return Err(malformed()),
        };
        let (user, place) =
            rest.rsplit_once('@').map_or((None, rest), |(user, place)| (Some(user), place));
        if user.is_some_and(|user| user.contains(':')) {
            bail!(
                "--mqtt: a password in the address is there for every user to see; put it in {PASSWORD_VARIABLE} or --mqtt-password-file"
            );
        }
        let place = place.trim_end_matches('/');
        let (host, port) = match place.rsplit_once(':').filter(|_| !place.ends_with(']')) {
            Some((host, port)) => {
                (host, port.parse().ok().filter(|&port| port > 0).ok_or_else(malformed)?)
            }
            None => (place, if is_tls { 8883 } else { 1883 }),
        };
        let in_brackets = host.strip_prefix('[').and_then(|host| host.strip_suffix(']'));
        let is_name = !host.is_empty()
            && host.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
        if !is_name
            && in_brackets.is_none_or(|address| address.parse::<std::net::Ipv6Addr>().is_err())
        {
            return Err(malformed());
        }
        Ok(Self {
            user: user.filter(|user| !user.is_empty()).map(String::from),
            host: host.into(),
            port,
            is_tls,
        })
    }

    /// `HOST:PORT`.
    pub(super) fn place(&self) -> String {
        format!("{}:{}", self.host, self.port)
    }

    pub(super) fn options(
        &self,
        client: &str,
        password_file: Option<&Path>,
        authority: Option<&Path>,
    ) -> Result<MqttOptions> {
        // An IPv6 address goes without its brackets, as a certificate has it. The resolver cuts at the last colon.
        let mut options = MqttOptions::new(client, self.host.trim_matches(['[', ']']), self.port);
        match (&self.user, password(password_file)?) {
            (Some(user), password) => {
                _ = options.set_credentials(user, password.unwrap_or_default())
            }
            (None, Some(_)) => {
                bail!("--mqtt: a password needs a user; give the broker as mqtt://USER@HOST")
            }
            (None, None) => {}
        }
        if self.is_tls {
            options
                .set_transport(Transport::Tls(TlsConfiguration::Rustls(Arc::new(tls(authority)?))));
        } else if authority.is_some() {
            bail!("--mqtt-ca is for TLS; give the broker as mqtts://HOST");
        }
        Ok(options)
    }
}

fn password(file: Option<&Path>) -> Result<Option<String>> {
    let Some(path) = file else {
        let password = env::var_os(PASSWORD_VARIABLE).filter(|password| !password.is_empty());
        let unreadable = |_| anyhow!("{PASSWORD_VARIABLE} is not UTF-8; set it again");
        return password.map(|password| password.into_string().map_err(unreadable)).transpose();
    };
    let unreadable = |cause: &dyn std::fmt::Display| {
        anyhow!("--mqtt-password-file: {cause}; give a text file whose first line is the password")
    };
    // The path is not quoted either: it may be the password itself, given by mistake.
    let bytes = fs::read(path).map_err(|cause| unreadable(&cause))?;
    let text =
        glasswork_capture::text::decode(&bytes).map_err(|_| unreadable(&"it is not text"))?;
    let line = text.split(['\r', '\n']).find(|line| !line.is_empty());
    Ok(Some(line.ok_or_else(|| unreadable(&"it is empty"))?.into()))
}

/// Trusts the certificates in the file `authority`, or else the system's.
fn tls(authority: Option<&Path>) -> Result<ClientConfig> {
    let certificates = match authority {
        None => rustls_native_certs::load_native_certs().certs,
        Some(path) => CertificateDer::pem_file_iter(path)
            .and_then(Iterator::collect)
            .map_err(|cause| anyhow!("{}: {cause}; give --mqtt-ca a PEM file", path.display()))?,
    };
    let mut roots = RootCertStore::empty();
    if roots.add_parsable_certificates(certificates).0 == 0 {
        let place = authority.map_or("this system".into(), |path| path.display().to_string());
        bail!(
            "{place} has no certificate to trust; give --mqtt-ca the PEM file of the authority that signed the broker's"
        );
    }
    #[allow(
        deprecated,
        reason = "it lacks post-quantum key exchange, but builds in seconds on a small board"
    )]
    let provider = rustls::crypto::ring::default_provider();
    let builder = ClientConfig::builder_with_provider(Arc::new(provider));
    Ok(builder
        .with_safe_default_protocol_versions()?
        .with_root_certificates(roots)
        .with_no_client_auth())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses() {
        let parts = |url| Address::parse(url).map(|a| (a.place(), a.user, a.is_tls)).unwrap();
        assert_eq!(parts("localhost"), ("localhost:1883".into(), None, false));
        assert_eq!(
            parts("MQTTS://me@home@[::1]/"),
            ("[::1]:8883".into(), Some("me@home".into()), true)
        );
        assert_eq!(parts("mqtt://127.0.0.1:99"), ("127.0.0.1:99".into(), None, false));
        for url in [
            "mqtt://me:secret@host",
            "http://secret",
            "mqtt://me:secret",
            "mqtt://secret/x",
            "mqtt://",
        ] {
            assert!(!Address::parse(url).unwrap_err().to_string().contains("secret"), "{url}");
        }
    }
}
