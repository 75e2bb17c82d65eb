//! Test bench, capture decoder, panel files and pictures for appliance display controllers.
