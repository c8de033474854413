terraform init -input=false
terraform plan -input=false -lock=false -detailed-exitcode
